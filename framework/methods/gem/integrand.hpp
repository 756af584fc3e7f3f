// The GEM's integrand: potential(x, t) = 2 Re of the integral of F(x, omega) exp(-i omega t) over omega > 0, with
//
//     F = sum_m A_m phi_m + (the signal's transform / 2 pi) (the total field of the source)
//     A_m = integral of (omega f + i g) conj(phi_m) / (4 pi c^2)
//
// All A_m take one transposed solve, and their sum one more.
#pragma once

#include "field/point_field.hpp"
#include "methods/data/data_integrals.hpp"
#include "methods/data/excitation.hpp"
#include "methods/gem/pole_term.hpp"
#include "methods/run.hpp"

namespace gemsem {

/// F at one frequency.
struct Sample {
    Wave wave;
    std::vector<Complex> values;  ///< at the probes, then at the monitors
    double log_modulus = 0;       ///< of the system's determinant
    double amplitude = 0;         ///< for the spectrum
    double dropped = 0;           ///< a bound on the orders that a given `incident_orders` leaves out

    Record pack() &&;
    static Sample unpack(Record record);
};

class Integrand {
public:
    Integrand(const Case& problem, const Excitation& excitation, const Cluster& cluster);

    /// The integrals of the data on these nodes, ready for these wavenumbers.
    DataIntegrals integrals(const SpaceNodes& nodes, std::span<const Complex> wavenumbers) const;
    /// The incident order that is used at a wavenumber.
    int incident_order(double k, const DataIntegrals& data) const;
    /// Concurrent. Without `data`, only the signal counts.
    Sample operator()(double omega, const DataIntegrals* data) const;

    /// The part of the integrand that a normalised mode at this wavenumber carries. Concurrent.
    PoleTerm pole_term(Complex k, const Wave& mode, const DataIntegrals* data) const;

private:
    /// A wave at the probes, then at the monitors: points that stand for all others when the accuracy is judged.
    std::vector<Complex> observe(const Wave& wave) const;
    int full_order(double k, double data_extent) const;

    const Case& problem_;
    const Excitation& excitation_;
    const Cluster& cluster_;
    PointField probes_;
    PointField monitors_;
};

}  // namespace gemsem
