// The stretch of a signal that can reach a result, as polynomials on pieces.
//
// By causality nothing that a signal does after its horizon matters. One that goes on is faded out smoothly from
// there, so that it may last for ever, or grow, and still has a Fourier transform.
#pragma once

#include "methods/data/travel_times.hpp"
#include "methods/transforms/piecewise.hpp"
#include "model/error_budget.hpp"

namespace gemsem {

/// Times are the signal's own, and values are before its amplitude and any filter.
class SignalWindow {
public:
    /// The wave must outlive it. Throws InputError if the signal is not finite.
    SignalWindow(const Case& problem, const Incident& wave, const TravelTimes& travel, const ErrorBudget& budget);

    /// Whether nothing of it reaches a result in time. The other functions then have no meaning.
    bool is_silent() const { return pieces_.empty(); }
    /// Outside it the faded signal is negligible.
    Interval duration() const { return {pieces_.front().range.low, pieces_.back().range.high}; }
    std::span<const PolynomialPiece> pieces() const { return pieces_; }
    /// The faded signal.
    std::vector<double> values(std::span<const double> times) const;

    /// What is emitted later reaches no result, filter or no filter.
    double horizon() const { return horizon_; }
    /// Up to this time the faded signal is the true one.
    double true_until() const { return true_until_; }
    /// What is emitted later reaches neither a result nor a body, and so is no part of the solution's peak.
    double peak_time() const { return peak_time_; }
    /// The largest modulus that counts for that peak.
    double scale() const { return scale_; }
    /// The largest modulus up to the horizon.
    double size_to_horizon() const { return size_to_horizon_; }
    /// The angular frequency of the fade itself; 0 if there is none.
    double fade_band() const;

private:
    std::vector<PolynomialPiece> scan(std::span<const double> breakpoints) const;
    bool is_mere_foot(std::span<const PolynomialPiece> scanned) const;
    double fade(double time) const;
    void choose_fade(std::span<const PolynomialPiece> scanned, double onset, double negligible);
    void resolve(std::span<const PolynomialPiece> scanned, const ErrorBudget& budget);

    const Incident* wave_;
    double horizon_ = 0;
    double true_until_ = 0;
    double peak_time_ = 0;
    double scale_ = 0;
    double size_to_horizon_ = 0;
    double fade_width_ = 0;
    std::vector<PolynomialPiece> pieces_;
};

}  // namespace gemsem
