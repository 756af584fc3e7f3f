#include "methods/data/signal_window.hpp"

#include <fmt/format.h>

#include <limits>

#include "gemsem/errors.hpp"
#include "methods/data/lowpass.hpp"
#include "model/source_spectrum.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// The fade is erfc(u - fade_steps / 2) / 2 at u widths past the horizon: 1 to rounding at first, and 0 at the end.
constexpr double fade_steps = 11.2;
/// The widest fade, as a share of the time from the onset to the horizon. A narrower one has a wider band.
constexpr double widest_fade = 1.0 / 8;
/// A growing signal is faded before it exceeds its peak by this much, since every error grows with it.
constexpr double most_overshoot = 100;
/// Below this share of what follows it, the foot of a pulse is no arrival.
constexpr double mere_foot = 1e-12;
/// Before its wave arrives anywhere, a line source makes this share of its signal the scale of the tolerance.
constexpr double unarrived_share = 1e-3;
/// Stands for a value past the horizon that is not finite, which the fade must avoid.
constexpr double overflow = 1e300;
/// Of the interpolant between a record's samples.
constexpr int record_degree = 7;

/// Even, and graded towards the start and towards each time asked for, where a short pulse is most likely to be.
std::vector<double> scan_breakpoints(Interval range, std::span<const double> likely_times) {
    constexpr Index even_count = 2048;
    constexpr int graded_levels = 14;
    std::vector<double> points = even_breakpoints(range, even_count);
    for (double share = 0.01; share > 1e-8; share /= 1.1) points.push_back(range.low + share * range.width());
    for (const double time : likely_times) {
        points.push_back(time);
        for (int level = 0; level < graded_levels; ++level) {
            const double step = std::ldexp(range.width() / even_count, -level);
            points.insert(points.end(), {time - step, time + step});
        }
    }
    std::erase_if(points, [&](double point) { return !range.contains(point); });
    std::ranges::sort(points);
    return points;
}

/// A record is a polynomial between its samples, and zero outside them.
std::vector<PolynomialPiece> record_pieces(const Incident& wave, Interval range) {
    std::vector<double> knots;
    for (const double time : wave.sample_times) {
        const double knot = std::clamp(time, range.low, range.high);
        if (knots.empty() || knot > knots.back()) knots.push_back(knot);
    }
    std::vector<double> values(knots.size());
    wave.signal(knots, values);
    std::vector<PolynomialPiece> pieces;
    for (Index i = 0; i + 1 < std::ssize(knots); ++i) {
        PolynomialPiece piece{.range = {knots[i], knots[i + 1]}, .degree = record_degree};
        const Index last = std::min<Index>(i + 1 + record_degree / 2, std::ssize(knots) - 1);
        for (Index j = std::max<Index>(i - record_degree / 2, 0); j <= last; ++j) {
            // The farther samples of the stencil weigh less than a fifth.
            piece.size = std::max(piece.size, std::abs(values[j]) * (j == i || j == i + 1 ? 1 : 0.2));
        }
        pieces.push_back(piece);
    }
    return pieces;
}

double size_until(std::span<const PolynomialPiece> pieces, double time) {
    double size = 0;
    for (const PolynomialPiece& piece : pieces) {
        if (piece.range.low < time) size = std::max(size, piece.size);
    }
    return size;
}

/// From the first piece above the level to the last one that starts before `end`.
std::optional<Interval> stretch_above(std::span<const PolynomialPiece> pieces, double level, double end) {
    std::optional<Interval> stretch;
    for (const PolynomialPiece& piece : pieces) {
        if (piece.size <= level || piece.range.low >= end) continue;
        stretch = Interval{stretch ? stretch->low : piece.range.low, piece.range.high};
    }
    return stretch;
}

}  // namespace

SignalWindow::SignalWindow(const Case& problem, const Incident& wave, const TravelTimes& travel,
                           const ErrorBudget& budget)
    : wave_(&wave) {
    const double emitted_until = last_time(problem) - emission_delay(wave, problem.medium);
    const double filter_reach = Lowpass(problem).reach(budget.negligible());
    horizon_ = emitted_until - travel.earliest + filter_reach;
    true_until_ = std::max(horizon_, wave.start);
    peak_time_ = emitted_until - travel.nearest;
    if (horizon_ <= wave.start) return;

    const double faded_by = horizon_ + fade_steps * widest_fade * (horizon_ - wave.start);
    const Interval range{wave.start, std::max(faded_by, peak_time_ + filter_reach)};
    std::vector<double> likely_times = thinned<double>(requested_times(problem), 32);
    for (double& time : likely_times) time += horizon_ - filter_reach - last_time(problem);
    likely_times.insert(likely_times.end(), {horizon_, peak_time_});
    const std::vector<PolynomialPiece> scanned =
        wave.sample_times.empty() ? scan(scan_breakpoints(range, likely_times)) : record_pieces(wave, range);

    size_to_horizon_ = size_until(scanned, horizon_);
    scale_ = size_until(scanned, peak_time_ + filter_reach);
    if (std::holds_alternative<LineSource>(wave.source)) {
        scale_ = std::max(scale_, unarrived_share * size_until(scanned, emitted_until));
    }
    scale_ = std::max(scale_, unarrived_share * size_to_horizon_);
    const double level = budget.negligible() * scale_;
    const std::optional<Interval> alive = stretch_above(scanned, level, horizon_);
    if (!alive) return;

    const double quiet = horizon_ - alive->high;
    if (quiet < alive->width() / 64) choose_fade(scanned, alive->low, level);
    const std::optional<Interval> whole = stretch_above(scanned, level, range.high);
    if (fade_width_ == 0 && whole && whole->high == alive->high) true_until_ = range.high;

    if (fade_width_ > 0 && is_mere_foot(scanned)) return;
    resolve(scanned, budget);
}

std::vector<PolynomialPiece> SignalWindow::scan(std::span<const double> breakpoints) const {
    const auto sampler = [&](std::span<const double> times) {
        RealMatrix samples(std::ssize(times), 1);
        wave_->signal(times, samples.values());
        for (Index j = 0; j < samples.rows(); ++j) {
            if (std::isfinite(samples(j, 0))) continue;
            samples(j, 0) = times[j] > horizon_ ? overflow : values(times.subspan(j, 1))[0];
        }
        return samples;
    };
    return resolve_piecewise(sampler, breakpoints, {.pointwise = std::numeric_limits<double>::infinity()});
}

// A signal that grows without bound has a true peak at the horizon, however much larger it gets later.
bool SignalWindow::is_mere_foot(std::span<const PolynomialPiece> scanned) const {
    constexpr double look_ahead = 64;
    if (size_until(scanned, scanned.back().range.high) < most_overshoot * scale_) return false;
    const Interval later{horizon_, horizon_ + look_ahead * (horizon_ - wave_->start)};
    const std::vector<PolynomialPiece> pieces = scan(scan_breakpoints(later, {}));
    const double largest = size_until(pieces, later.high);
    const bool is_bounded = largest < overflow && largest < 10 * size_until(pieces, later.middle());
    return is_bounded && scale_ < mere_foot * largest;
}

double SignalWindow::fade(double time) const {
    if (time <= horizon_) return time >= wave_->start ? 1 : 0;
    const double steps = fade_width_ > 0 ? (time - horizon_) / fade_width_ : fade_steps;
    return steps < fade_steps ? std::erfc(steps - fade_steps / 2) / 2 : 0;
}

double SignalWindow::fade_band() const {
    return fade_width_ > 0 ? fade_steps / fade_width_ : 0;
}

void SignalWindow::choose_fade(std::span<const PolynomialPiece> scanned, double onset, double negligible) {
    constexpr int most_halvings = 12;  // a signal that still overshoots has jumped, which no fade can hide
    const double allowed = most_overshoot * std::max(scale_, size_to_horizon_);
    // Where the fade ends it drops its last remnant, which must not make a jump.
    const double allowed_at_end = std::max(allowed, negligible / (std::erfc(fade_steps / 2) / 2));
    const auto overshoots = [&](const PolynomialPiece& piece) {
        const double share = fade(piece.range.low);
        return share > 0 && (piece.size * share > allowed || piece.size > allowed_at_end);
    };
    fade_width_ = widest_fade * (horizon_ - onset);
    for (int i = 0; i < most_halvings && std::ranges::any_of(scanned, overshoots); ++i) fade_width_ /= 2;
}

void SignalWindow::resolve(std::span<const PolynomialPiece> scanned, const ErrorBudget& budget) {
    const double end = horizon_ + fade_steps * fade_width_;
    pieces_.assign(scanned.begin(), scanned.end());
    for (PolynomialPiece& piece : pieces_) piece.size *= piece.range.low < end ? fade(piece.range.low) : 0;
    const Interval kept = stretch_above(pieces_, budget.negligible() * scale_, end).value_or(Interval{});
    std::erase_if(pieces_, [&](const PolynomialPiece& piece) { return !kept.contains(piece.range.middle()); });
    if (pieces_.empty() || !wave_->sample_times.empty()) return;

    // The scan's breakpoints, the start among them, are round numbers, and so are the likely places of a jump or a
    // kink. One that falls on a breakpoint would not show as singular, so these lie between the old ones.
    std::vector<double> breakpoints{kept.low - pieces_.front().range.width()};
    for (const PolynomialPiece& piece : pieces_) breakpoints.push_back(piece.range.low + 0.382 * piece.range.width());
    breakpoints.push_back(kept.high + pieces_.back().range.width());
    const auto sampler = [&](std::span<const double> times) {
        const std::vector<double> samples = values(times);
        return RealMatrix(as_column(samples));
    };
    constexpr double finest_share = 1e-7;  // of the duration; no band that fits in memory resolves less
    const double allowed = budget.signal_quadrature() * scale_;
    pieces_ = resolve_piecewise(sampler, breakpoints, {allowed, allowed * finest_share * kept.width()});
}

std::vector<double> SignalWindow::values(std::span<const double> times) const {
    std::vector<double> result(times.size());
    wave_->signal(times, result);
    for (std::size_t j = 0; j < times.size(); ++j) {
        const double share = fade(times[j]);
        result[j] = share > 0 ? share * result[j] : 0;
        if (std::isfinite(result[j])) continue;
        throw InputError(fmt::format(
            "incident.{}: it is not finite at t = {:.6g}. It must be finite until a little after t = {:.6g}, the last "
            "moment that can reach a result.",
            wave_->quantity == Incident::Quantity::pressure ? "pressure" : "signal", times[j], horizon_));
    }
    return result;
}

}  // namespace gemsem
