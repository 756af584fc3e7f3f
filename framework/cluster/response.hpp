// How the cluster answers incident waves at one wavenumber. An object belongs to one thread.
#pragma once

#include "cluster/coupling.hpp"
#include "cluster/graf.hpp"

namespace gemsem {

/// A linear functional of a Wave, such as its integral against the initial data: the factors of its coefficients.
struct Functional {
    std::vector<Complex> incident;
    std::vector<Complex> outgoing;
    std::vector<Complex> interior;
    std::vector<Complex> unknowns;

    /// For a wave without an incident part.
    Complex operator()(const Wave& wave) const;
};

class Response {
public:
    /// Incident Bessel waves have the orders |m| <= incident_order.
    Response(const Cluster& cluster, Complex k, int incident_order = 0);
    Response(const Response&) = delete;
    Response& operator=(const Response&) = delete;

    const System& system() const { return system_; }
    /// The total wave for these incident coefficients (2 incident_order + 1, or none) and these factors of the sources.
    Wave scatter(std::vector<Complex> incident, std::vector<Complex> sources);
    /// The functional's value at each eigenfunction phi_m, from one transposed solve.
    std::vector<Complex> project(const Functional& functional);
    /// S = I + 2T, with T the coefficients of H_|l| exp(il theta) about the centre in each phi_m.
    ComplexMatrix scattering_matrix();
    /// The unknowns for these arriving waves from outside. On return `arriving` includes those from other bodies.
    ComplexMatrix solve(ComplexView arriving, ConstComplexView forcing = {});

    /// Like log|det| of the system: it falls to minus infinity at a resonance, however weakly that is excited.
    double log_modulus() const { return log_modulus_; }

private:
    void invert(ComplexView unknowns, Form form) const;
    void add_source_wave(const Source& source, Complex factor, ComplexView arriving, ComplexMatrix& forcing) const;
    ComplexMatrix arriving_from(ConstComplexView incident) const;

    const Cluster& cluster_;
    int incident_order_;
    System system_;
    std::vector<Lu> inverses_;
    std::optional<Coupling> coupling_;
    std::vector<IncidentTranslation> translations_;
    double log_modulus_ = 0;
};

}  // namespace gemsem
