#include "methods/data/signal.hpp"

#include <limits>

#include "gemsem/linalg.hpp"
#include "methods/transforms/nonuniform_fft.hpp"
#include "model/error_budget.hpp"
#include "model/source_spectrum.hpp"

namespace gemsem {
namespace {

/// The spectrum is first taken over this many radians along the signal, and never over more than the second.
constexpr double first_radians = 2048;
constexpr double most_signal_radians = 8e6;
/// The spectrum of a kink is followed no farther than takes about a second.
constexpr double most_radians_if_rough = 5e5;

/// A piece that needs a high degree, and has no singularity, tells the frequency of the signal there.
double carrier_frequency(std::span<const PolynomialPiece> pieces) {
    constexpr int telling_degree = 8;
    double omega = 0;
    for (const PolynomialPiece& piece : pieces) {
        if (piece.singular || piece.degree < telling_degree) continue;
        omega = std::max(omega, piece.degree / piece.range.width());
    }
    return omega;
}

/// The Nyquist frequency of a record where it is sampled typically.
double nyquist_frequency(std::span<const PolynomialPiece> pieces) {
    std::vector<double> steps;
    for (const PolynomialPiece& piece : pieces) steps.push_back(piece.range.width());
    const auto median = steps.begin() + std::ssize(steps) / 2;
    std::ranges::nth_element(steps, median);
    return pi / *median;
}

/// The largest difference between the signal and the sum over its spectrum, up to the horizon.
double reconstruction_error(const SignalWindow& window, const FrequencyLine& line, std::span<const Complex> spectrum) {
    std::vector<double> times;
    for (const PolynomialPiece& piece : window.pieces()) {
        // Off the middle, which a symmetry of the signal could favour.
        if (piece.range.low < window.horizon()) times.push_back(piece.range.low + 0.382 * piece.range.width());
    }
    const std::vector<double> exact = window.values(times);
    for (double& time : times) time -= window.duration().low;
    const ComplexMatrix sums = line.to_times(as_column(spectrum), times);
    double error = 0;
    for (Index j = 0; j < sums.rows(); ++j) error = std::max(error, std::abs(sums(j, 0).real() - exact[j]));
    return error;
}

/// The sum over a spectrum at even times of one period, without the factor exp(-i omega_0 t).
std::vector<Complex> over_period(const FrequencyLine& line, std::span<const Complex> spectrum, Index first_index) {
    std::vector<Complex> sums(fast_length(2 * line.count));
    for (Index j = first_index; j < std::ssize(spectrum); ++j) sums[j] = line.step / pi * spectrum[j];
    fourier_transform(as_column(sums));
    return sums;
}

}  // namespace

Signal::Signal(const Case& problem, const Incident& wave)
    : problem_(&problem),
      wave_(&wave),
      lowpass_(problem),
      travel_(travel_times(problem, emitter_of(wave.source), result_regions(problem))),
      budget_{problem.tolerance},
      window_(problem, wave, travel_, budget_) {
    if (is_silent()) return;
    measure_field();
    const std::optional<ErrorBudget> tighter = budget_.before_filter(peak_ / (gain() * window_.scale()));
    if (tighter && lowpass_.is_active()) {
        budget_ = *tighter;
        window_ = SignalWindow(problem, wave, travel_, budget_);
        measure_field();
    }
    choose_band();
}

void Signal::measure_field() {
    const double unresolved = resolve_spectrum();
    // Close to a line source the field grows only like a logarithm, so a fraction of a wavelength stands for it.
    constexpr double nearest_radians = 0.3;
    distance_ = problem_->medium.speed *
                std::max(travel_.nearest, nearest_radians / spectrum_tail(line_.step, spectrum_).bulk());
    for (Index j = 0; j < line_.count; ++j) spectrum_[j] *= field_factor(line_.omega(j));
    unseen_ = unresolved * std::abs(field_factor(line_.omega(line_.count)));
    band_.tail = spectrum_tail(line_.step, spectrum_);
    band_.tail.add_unseen(unseen_);
    measure_peak();
}

// From the signal to the field, at a typical frequency of the field and without the filter.
double Signal::gain() const {
    const double omega = band_.tail.bulk();
    const Medium& medium = problem_->medium;
    return std::abs(drive_factor(*wave_, omega, medium) *
                    free_field_envelope(wave_->source, distance_, omega / medium.speed));
}

double Signal::onset() const {
    return window_.duration().low + emission_delay(*wave_, problem_->medium);
}

std::shared_ptr<const SignalTransform> Signal::transform(double omega_max) const {
    // The one at hand serves, unless it is far finer than needed and so slower to sum.
    const double known = line_.omega(line_.count).real();
    if (transform_ && omega_max <= known && known <= 2 * omega_max) return transform_;
    return std::make_shared<SignalTransform>(window_, omega_max, budget_.cheap_sums());
}

double Signal::field_error(const SignalTransform& transform) const {
    return gain() * (transform.error() + budget_.negligible() * window_.scale());
}

Complex Signal::factor(Complex omega) const {
    return drive_factor(*wave_, omega, problem_->medium) * lowpass_(omega);
}

Complex Signal::field_factor(Complex omega) const {
    return factor(omega) * free_field_envelope(wave_->source, distance_, omega / problem_->medium.speed);
}

// Widens the line until its sum gives the signal back, and returns what is still missing.
double Signal::resolve_spectrum() {
    const double length = window_.duration().width();
    const bool is_record = !wave_->sample_times.empty();
    band_.smooth = !is_record && !has_singularity(window_.pieces(), length / 4096);
    double top = is_record ? 1.25 * nyquist_frequency(window_.pieces()) : carrier_frequency(window_.pieces());
    top = std::max(top, first_radians / length);
    double highest = std::min(most_signal_radians / length, lowpass_.cutoff(budget_.cheap_sums()));
    if (!band_.smooth && !lowpass_.is_active())
        highest = std::min(highest, std::max(16 * top, most_radians_if_rough / length));
    for (double error_before = std::numeric_limits<double>::infinity();; top *= 4) {
        top = std::min(top, highest);
        // A long period leaves room for the filter's kernel, and makes the steps fine beside the filter's width.
        const double period = 2 * (length + 2 * lowpass_.reach(budget_.negligible()));
        line_ = {.step = 2 * pi / period, .count = static_cast<Index>(top * period / (2 * pi)) + 1};
        transform_.reset();
        transform_ = transform(line_.omega(line_.count).real());
        spectrum_ = transform_->along(line_);
        const double error = reconstruction_error(window_, line_, spectrum_);
        // At a singularity the error falls like a power of the band, which tells whether the widest one would do.
        const double at_highest = error * std::pow(error / error_before, std::log(highest / top) / std::log(4));
        const bool has_hope =
            band_.smooth || lowpass_.is_active() || at_highest < budget_.band_allowance() * window_.scale();
        if (is_record || top == highest || !has_hope || error < budget_.band_aim() * window_.scale()) return error;
        error_before = error;
    }
}

void Signal::measure_peak() {
    peak_ = 0;
    height_ = 0;
    const bool is_plain = std::holds_alternative<PlaneWave>(wave_->source) && !lowpass_.is_active() &&
                          wave_->quantity == Incident::Quantity::potential;
    if (is_plain) {
        peak_ = std::abs(wave_->amplitude) * window_.scale();
        height_ = std::abs(wave_->amplitude) * std::ranges::max(window_.pieces(), {}, &PolynomialPiece::size).size;
        return;
    }
    // The field may outlast the signal by far, so the period's end is damped: 5% of it wraps round.
    FrequencyLine line = line_;
    line.damping = 3 / line.period();
    const double reach = lowpass_.reach(budget_.negligible());
    std::vector<Complex> spectrum = transform_->along(line);
    for (Index j = 0; j < line.count; ++j) {
        spectrum[j] *= field_factor(line.omega(j)) * std::exp(imaginary_unit * line.omega(j) * reach);
    }
    const std::vector<Complex> sums = over_period(line, spectrum, 0);
    const double counted_until = std::min(window_.peak_time(), window_.horizon() - reach) - window_.duration().low;
    for (Index m = 0; 2 * m <= std::ssize(sums); ++m) {
        const double time = line.period() * static_cast<double>(m) / static_cast<double>(sums.size());
        const double size = std::abs((sums[m] * std::exp(-imaginary_unit * line.omega(0) * time)).real());
        height_ = std::max(height_, size);
        if (time - reach <= counted_until) peak_ = std::max(peak_, size);
    }
    // What reaches a body after the horizon counts too, and makes a field in the same proportion.
    peak_ *= std::max(1.0, window_.scale() / window_.size_to_horizon());
    constexpr double least_share = 1e-6;  // below it the peak is only the filter's precursor
    peak_ = std::max(peak_, least_share * height_);
}

// The sum of the moduli would count noise as if it were all in phase, so this is the envelope.
double Signal::content(Interval omegas) const {
    const auto count = static_cast<double>(line_.count);
    const auto first = static_cast<Index>(std::min(omegas.low / line_.step, count));
    const auto end = static_cast<Index>(std::min(omegas.high / line_.step, count));
    const std::vector<Complex> sums = over_period(line_, std::span(spectrum_).first(end), first);
    return largest_entry(as_column(sums)) + (std::isinf(omegas.high) ? unseen_ : 0);
}

double Signal::largest_transform(Interval omegas) const {
    const auto size_at = [&](Index j) {
        if (j >= line_.count) return 0.0;
        return std::abs(spectrum_[j] /
                        free_field_envelope(wave_->source, distance_, line_.omega(j) / problem_->medium.speed));
    };
    // The range may be narrower than a step, so its middle is interpolated.
    const double middle = std::max(omegas.middle() / line_.step - 0.5, 0.0);
    const auto below = static_cast<Index>(middle);
    double largest = std::lerp(size_at(below), size_at(below + 1), middle - static_cast<double>(below));
    const auto end = std::min(std::lround(omegas.high / line_.step), line_.count);
    for (Index j = std::lround(omegas.low / line_.step); j < end; ++j) largest = std::max(largest, size_at(j));
    return largest;
}

void Signal::choose_band() {
    const ErrorBudget budget{problem_->tolerance};
    const double allowed = budget.band_allowance() * peak_;
    if (band_.settle(budget.band_aim() * peak_, allowed) || unseen_ >= allowed) return;

    // A slow tail may be noise, whose envelope is far below the sum of its moduli.
    constexpr int bisections = 7;
    Interval bracket{band_.tail.bulk(), line_.omega(line_.count).real()};
    for (int step = 0; step < bisections; ++step) {
        const double middle = std::sqrt(bracket.low * bracket.high);
        (content({middle, std::numeric_limits<double>::infinity()}) < allowed ? bracket.high : bracket.low) = middle;
    }
    band_.wanted = std::min(band_.wanted, bracket.high);
    band_.modest = std::min(band_.modest, band_.wanted);
}

}  // namespace gemsem
