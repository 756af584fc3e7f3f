#include "methods/data/signal.hpp"

#include <fmt/core.h>

#include <limits>

#include "gemsem/errors.hpp"
#include "gemsem/gauss.hpp"
#include "gemsem/linalg.hpp"
#include "methods/data/survey.hpp"
#include "methods/run.hpp"

namespace gemsem {
namespace {

// The fade is erfc(u - fade_steps / 2) / 2 at u fade widths past the horizon: 1 to rounding at first, and 0 at the end.
constexpr double fade_steps = 11.2;
constexpr double longest_signal = 15000;  // in radians at the top of its band

std::vector<double> midpoints(Interval range, Index count, double offset = 0) {
    std::vector<double> times;
    for (Index j = 0; j < count; ++j) times.push_back(range.low + range.width() * (j + 0.5 + offset) / count);
    return times;
}

/// A plane wave reaches the places upstream of the origin early, so they hear a later part of the signal.
double horizon_of(const Case& problem) {
    const std::vector<double> times = requested_times(problem);
    double lead = 0;
    double size = 0;
    const auto* plane = std::get_if<PlaneWave>(&problem.incident[0].source);
    const Point upstream = plane != nullptr ? polar_point(-1, plane->direction) : Point{};
    for (const Point point : outermost_points(problem)) lead = std::max(lead, dot(point, upstream));
    for (const PlacedBody& placed : problem.bodies) {
        // Inside a fast body the wave gains on itself by less than the body's width.
        if (plane != nullptr) lead = std::max(lead, dot(placed.placement.centre, upstream) + placed.radius);
        size = std::max(size, placed.radius);
    }
    const double horizon = (times.empty() ? 0 : times.back()) + (lead + size) / problem.medium.speed;
    return horizon > 0 ? horizon : 1;
}

}  // namespace

Signal::Signal(const Case& problem)
    : function_(problem.incident[0].signal), tolerance_(problem.tolerance), horizon_(horizon_of(problem)) {
    fade_over(horizon_ / 8);
    // A long signal can be faded more quickly at little cost in band.
    const double quick = 60 / band_.tail.band(1e-2 * peak_);
    if (duration_.high > horizon_ && quick < fade_width_ / 2) fade_over(quick);
}

void Signal::fade_over(double width) {
    fade_width_ = width;
    find_duration();
    band_ = choose_band([&](Index count) { return spectrum(count); }, 0.5 * tolerance_ * peak_, 2048, 1 << 15,
                        longest_signal / duration_.width());
}

std::vector<double> Signal::values(std::span<const double> times) const {
    std::vector<double> result(times.size());
    function_(times, result);
    for (std::size_t j = 0; j < times.size(); ++j) {
        if (!std::isfinite(result[j])) {
            throw InputError(
                fmt::format("incident.signal: it is not finite at t = {:.6g}. It must be finite up to t = "
                            "{:.6g}, some way past the last time asked for.",
                            times[j], horizon_ + fade_steps * fade_width_));
        }
        result[j] *= std::erfc((times[j] - horizon_) / fade_width_ - fade_steps / 2) / 2;
    }
    return result;
}

// A short pulse may come long before the last time, so look closely at ever earlier stretches too.
void Signal::find_duration() {
    constexpr Index count = 4096;
    const double end = horizon_ + fade_steps * fade_width_;
    std::vector<double> times{0, end};
    for (const double share : {1.0, 1.0 / 32, 1.0 / 1024, 1.0 / 32768}) {
        for (const double time : midpoints({0, share * end}, share == 1 ? 8 * count : count)) times.push_back(time);
    }
    std::ranges::sort(times);
    const std::vector<double> signal = values(times);
    for (const double value : signal) peak_ = std::max(peak_, std::abs(value));
    if (peak_ == 0) {
        throw InputError(
            "incident.signal: it is zero at all the times that can reach a result. Check it, or ask for "
            "later times.");
    }
    const auto counts = [&](double value) { return std::abs(value) > Survey::negligible(tolerance_) * peak_; };
    const Index first = std::ranges::find_if(signal, counts) - signal.begin();
    const Index last = std::find_if(signal.rbegin(), signal.rend(), counts).base() - signal.begin();
    duration_ = {times[std::max<Index>(first - 1, 0)], times[std::min(last, std::ssize(times) - 1)]};
}

SpectrumTail Signal::spectrum(Index count) {
    // The zeros that follow make a sudden start show as the jump that it is.
    constexpr double offset = 0.191;
    ComplexMatrix transform(2 * count, 2);
    std::ranges::copy(values(midpoints(duration_, count, -offset)), transform.column(0).begin());
    std::ranges::copy(values(midpoints(duration_, count, offset)), transform.column(1).begin());
    const double spacing = pi / duration_.width();
    SpectrumTail tail(spacing, spacing * count);
    if (largest_entry(transform) < peak_ / 2) tail.add_unseen(peak_);
    fourier_transform(transform);
    for (Index j = 0; j < count; ++j) {
        const Complex turn = std::polar((j == 0 ? 0.5 : 1) / count, pi * offset * j / count);
        tail.add(spacing * (j + 1e-6), turn * transform(j, 0), std::conj(turn) * transform(j, 1));
    }
    coefficients_.assign(transform.column(0).begin(), transform.column(0).begin() + count);
    return tail;
}

// The sum of the moduli would count noise as if it were all in phase, so this is the envelope of what is cut off.
double Signal::left_out(double omega_max) const {
    const auto kept = static_cast<std::size_t>(omega_max * duration_.width() / pi);
    std::vector<Complex> rest(2 * coefficients_.size());
    for (std::size_t j = kept + 1; j < coefficients_.size(); ++j) rest[j] = coefficients_[j];
    fourier_transform(as_column(rest));
    const double envelope = largest_entry(as_column(rest)) / static_cast<double>(coefficients_.size());
    return (envelope + band_.tail.above(std::numeric_limits<double>::max())) / peak_;
}

void Signal::add_panel(Interval panel, double allowed, int depth) {
    const GaussRule& rule = gauss_rule(24);
    std::vector<double> times;
    for (const double node : rule.nodes) times.push_back(panel.middle() + node * panel.width() / 2);
    const std::vector<double> signal = values(times);
    const std::vector<Complex> row(signal.begin(), signal.end());
    if (depth < 40 && times_.size() < 200'000 &&
        interpolation_error(rule, {row.data(), 1, std::ssize(row), 1}) * panel.width() > allowed) {
        add_panel({panel.low, panel.middle()}, allowed, depth + 1);
        add_panel({panel.middle(), panel.high}, allowed, depth + 1);
        return;
    }
    for (std::size_t j = 0; j < times.size(); ++j) {
        times_.push_back(times[j]);
        weighted_.push_back(signal[j] * rule.weights[j] * panel.width() / 2);
    }
}

void Signal::sample_for(double omega_max) {
    times_.clear();
    weighted_.clear();
    const auto count = static_cast<Index>(duration_.width() * std::max(omega_max, band_.limit) / 16) + 1;
    const double width = duration_.width() / count;
    for (Index p = 0; p < count; ++p) {
        add_panel({duration_.low + p * width, duration_.low + (p + 1) * width}, 0.03 * tolerance_ * peak_ / omega_max,
                  0);
    }
}

Complex Signal::transform(Complex omega) const {
    Complex sum = 0;
    for (std::size_t j = 0; j < times_.size(); ++j) {
        sum += weighted_[j] *
               std::polar(omega.imag() == 0 ? 1 : std::exp(-omega.imag() * times_[j]), omega.real() * times_[j]);
    }
    return sum;
}

}  // namespace gemsem
