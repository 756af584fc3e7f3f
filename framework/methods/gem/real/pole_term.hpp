// A resonance's part of the GEM integrand, which is taken out of the quadrature and integrated exactly:
//
//     alpha phi / (omega - p) + conj(beta phi) / (omega - conj p)
//
// with phi the normalised mode at the frequency p, and alpha, beta = (i / 4 pi) integral of (f +- i g / p) phi.
// A signal adds the residue of its own part to alpha.
#pragma once

#include "methods/data/data_integrals.hpp"

namespace gemsem {

class PoleTerm {
public:
    PoleTerm() = default;
    /// `values` is the mode at the probes and monitors.
    PoleTerm(Complex omega, const ModeIntegrals& integrals, Complex signal_residue, std::vector<Complex> values);

    std::span<const Complex> values() const { return values_; }
    /// Takes the term at a real frequency out of the integrand's values.
    void subtract(double omega, std::span<Complex> values) const;

    struct Weight {
        Complex value;
        Complex rate;
    };
    /// The weight of the mode that makes up for the error of a rule, with these nodes and weights, on this term.
    Weight correction(double time, double omega_max, std::span<const double> nodes,
                      std::span<const Complex> weights) const;

    /// How far the rounding of the frequency can have moved the mode's term by this time.
    double drift(double time) const;

private:
    Complex omega_;
    Complex alpha_;
    Complex beta_;
    std::vector<Complex> values_;
};

/// The integral of exp(-i omega t) / (omega - pole) over 0 < omega < omega_max, for t >= 0 and a pole off the axis.
Complex pole_integral(Complex pole, double time, double omega_max);

}  // namespace gemsem
