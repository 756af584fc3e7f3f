// How the cluster answers incident waves at one wavenumber. An object belongs to one thread.
#pragma once

#include "cluster/direct_scattering.hpp"
#include "cluster/graf.hpp"
#include "cluster/multiple_scattering.hpp"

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
    /// Adds a source to one column of `arriving`, or to `forcing` where it is near a body. That gets rows if it has
    /// none.
    void add_source_wave(const Source& source, Complex factor, ComplexView arriving, ComplexMatrix& forcing) const;
    /// The unknowns for these arriving waves from outside. On return `arriving` includes those that Graf's theorem
    /// brings from other bodies.
    ComplexMatrix solve(ComplexView arriving, ConstComplexView forcing = {});

    /// The largest relative residual that a solve has left so far; 0 if all were direct. It belongs in every estimate.
    double solve_error() const;
    /// The GMRES steps of all solves so far.
    Index solve_steps() const;

    /// log|det| of the system, with the bodies coupled through their strong orders only (see strong_orders.hpp). It
    /// falls to minus infinity at a resonance, however weakly that is excited. It costs a factorisation.
    double log_modulus() const;

private:
    void invert(ComplexView unknowns, Form form) const;
    const IncidentTranslation& incident_translation(Index body) const;
    ComplexMatrix arriving_from(ConstComplexView incident) const;

    const Cluster& cluster_;
    int incident_order_;
    System system_;
    std::vector<BlockLu> inverses_;  ///< of each shape's M
    // Several bodies have one of these two: the second if any pair is coupled directly.
    std::optional<MultipleScattering> multiple_scattering_;
    std::optional<DirectScattering> direct_scattering_;
    mutable std::vector<IncidentTranslation> incident_translations_;  ///< made when they are first needed
};

}  // namespace gemsem
