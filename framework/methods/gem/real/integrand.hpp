// The GEM's integrand: potential(x, t) = 2 Re of the integral of F(x, omega) exp(-i omega t) over omega > 0. For data,
//
//     F = sum_m A_m phi_m,     A_m = integral of (omega f + i g) conj(phi_m) / (4 pi c^2)
//
// where all A_m take one transposed solve, and their sum one more. For signals, F is the sum of each signal's transform
// over 2 pi, times the total field of its source. A filter multiplies either.
#pragma once

#include "field/point_field.hpp"
#include "methods/data/data_integrals.hpp"
#include "methods/gem/part.hpp"
#include "methods/gem/real/pole_term.hpp"
#include "methods/gem/sample.hpp"

namespace gemsem {

class Integrand {
public:
    /// Times count from `origin`.
    Integrand(const Case& problem, const GemPart& part, const Cluster& cluster, double origin);

    /// The integrals of the data on these nodes, ready for these wavenumbers.
    DataIntegrals integrals(const SpaceNodes& nodes, std::span<const Complex> wavenumbers) const;
    /// The incident order that is used at a wavenumber.
    int incident_order(double k, const DataIntegrals& data) const;
    /// Concurrent. `data` is null for the signals' part. The determinant may cost a factorisation of its own.
    Sample operator()(double omega, const DataIntegrals* data, bool with_determinant = false) const;
    /// The part of the integrand that a normalised mode at this wavenumber carries. Concurrent.
    PoleTerm pole_term(Complex k, const Wave& mode, const DataIntegrals* data) const;

    std::span<const Point> monitors() const { return monitors_.sites().points(); }
    /// The error in the potential that the signals' own quadrature leaves.
    double signal_error() const;

private:
    /// A wave at the probes, then at the monitors.
    std::vector<Complex> observe(const Wave& wave) const;
    int full_order(double k, double data_extent) const;
    /// Each source's share of F.
    std::vector<Complex> source_factors(Complex omega) const;

    const Case& problem_;
    const GemPart& part_;
    const Cluster& cluster_;
    double origin_;
    Lowpass lowpass_;
    std::vector<std::shared_ptr<const SignalTransform>> transforms_;
    PointField probes_;
    PointField monitors_;
};

}  // namespace gemsem
