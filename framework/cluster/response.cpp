#include "cluster/response.hpp"

#include <numeric>

#include "gemsem/assert.hpp"
#include "gemsem/own_fluid.hpp"
#include "model/interior_source.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

void reverse_rows(ComplexView a) {
    for (Index j = 0; j < a.columns; ++j) std::ranges::reverse(a.column(j));
}

}  // namespace

Complex Functional::operator()(const Wave& wave) const {
    Complex sum = std::inner_product(outgoing.begin(), outgoing.end(), wave.outgoing.begin(), Complex());
    sum = std::inner_product(interior.begin(), interior.end(), wave.interior.begin(), sum);
    return std::inner_product(unknowns.begin(), unknowns.end(), wave.unknowns.begin(), sum);
}

Response::Response(const Cluster& cluster, Complex k, int incident_order)
    : cluster_(cluster), incident_order_(incident_order), system_(cluster, k) {
    GEMSEM_ASSERT(incident_order >= 0);
    if (!cluster.direct_links.empty()) {
        direct_scattering_.emplace(system_);
        return;
    }
    for (Index s = 0; s < std::ssize(cluster.shapes); ++s) inverses_.emplace_back(system_.blocks(s).system);
    if (cluster.size() > 1) multiple_scattering_.emplace(system_, inverses_);
}

// det(M - B G C) = det(M) det(I - G T)
double Response::log_modulus() const {
    if (direct_scattering_) return direct_scattering_->log_modulus();
    std::vector<double> by_shape;
    by_shape.reserve(inverses_.size());
    for (const BlockLu& inverse : inverses_) by_shape.push_back(inverse.log_determinant().real());
    double sum = multiple_scattering_ ? multiple_scattering_->log_modulus() : 0;
    for (const Member& member : cluster_.members) sum += by_shape[member.shape];
    return sum;
}

double Response::solve_error() const {
    if (direct_scattering_) return direct_scattering_->error();
    return multiple_scattering_ ? multiple_scattering_->error() : 0;
}

Index Response::solve_steps() const {
    if (direct_scattering_) return direct_scattering_->steps();
    return multiple_scattering_ ? multiple_scattering_->steps() : 0;
}

const IncidentTranslation& Response::incident_translation(Index body) const {
    for (Index b = std::ssize(incident_translations_); b < cluster_.size(); ++b) {
        incident_translations_.emplace_back(system_.k(), cluster_.bodies[b].placement.centre - cluster_.centre,
                                            system_.scale(cluster_.members[b].shape), incident_order_);
    }
    return incident_translations_[body];
}

void Response::invert(ComplexView unknowns, Form form) const {
    for (Index b = 0; b < cluster_.size(); ++b) {
        inverses_[cluster_.members[b].shape].solve(cluster_.unknowns_of(b, unknowns), form);
    }
}

ComplexMatrix Response::arriving_from(ConstComplexView incident) const {
    ComplexMatrix arriving(cluster_.orders, incident.columns);
    for (Index b = 0; b < cluster_.size() && incident.rows > 0; ++b) {
        incident_translation(b).add_arriving(incident, cluster_.orders_of(b, arriving.view()));
    }
    return arriving;
}

ComplexMatrix Response::solve(ComplexView arriving, ConstComplexView forcing) {
    if (direct_scattering_) {
        ComplexMatrix unknowns = system_.force(arriving, Form::plain);
        add_to(forcing, unknowns);
        direct_scattering_->solve(unknowns, Form::plain);
        add_to(system_.translate(system_.radiate(unknowns, Form::plain), Form::plain), arriving);
        return unknowns;
    }
    if (multiple_scattering_) {
        if (forcing.rows > 0) {
            ComplexMatrix alone(forcing);
            invert(alone, Form::plain);
            add_to(system_.translate(system_.radiate(alone, Form::plain), Form::plain), arriving);
        }
        multiple_scattering_->solve(arriving, Form::plain);
    }
    ComplexMatrix unknowns = system_.force(arriving, Form::plain);
    add_to(forcing, unknowns);
    invert(unknowns, Form::plain);
    return unknowns;
}

void Response::add_source_wave(const Source& source, Complex factor, ComplexView arriving,
                               ComplexMatrix& forcing) const {
    for (Index b = 0; b < cluster_.size(); ++b) {
        const Shape& shape = cluster_.shape_of(b);
        const std::optional<Point> near = cluster_.near_source(b, source);
        const std::optional<Point> inside = interior_source(cluster_.bodies[b], source);
        if (!near && !inside) {
            add_source(source, system_.k(), cluster_.bodies[b].placement.centre,
                       system_.scale(cluster_.members[b].shape), factor, cluster_.orders_of(b, arriving).column(0));
            continue;
        }
        ComplexMatrix own(shape.unknowns, 1);
        call_plugin(shape.type, [&] {
            if (!inside) return shape.near_source->source_forcing(system_.k(), *near, own.column(0));
            const auto* interior = shape.solver->optional<InteriorSource>();
            GEMSEM_ASSERT(interior != nullptr);
            interior->interior_forcing(system_.k(), *inside, own.column(0));
        });
        require_finite(shape, own, "the forcing of the line source", system_.k());
        for (Complex& value : own.column(0)) value *= factor;
        if (forcing.rows() == 0) forcing.reset(cluster_.unknowns, 1);
        add_to(own, cluster_.unknowns_of(b, forcing.view()));
    }
}

Wave Response::scatter(std::vector<Complex> incident, std::vector<Complex> sources) {
    GEMSEM_ASSERT(incident.empty() || std::ssize(incident) == 2 * incident_order_ + 1);
    GEMSEM_ASSERT(sources.size() <= cluster_.sources.size());
    ComplexMatrix arriving = arriving_from(as_column(incident));
    ComplexMatrix forcing;
    for (std::size_t s = 0; s < sources.size(); ++s) {
        if (sources[s] != 0.0) add_source_wave(cluster_.sources[s], sources[s], arriving, forcing);
    }
    Wave wave = system_.wave(solve(arriving, forcing).values());
    wave.sources = std::move(sources);
    wave.incident = std::move(incident);
    return wave;
}

std::vector<Complex> Response::project(const Functional& functional) {
    ComplexMatrix on_unknowns = system_.radiate(as_column(functional.outgoing), Form::transposed);
    add_to(system_.interior_coefficients(as_column(functional.interior), Form::transposed), on_unknowns);
    add_to(as_column(functional.unknowns), on_unknowns);
    if (direct_scattering_) {
        direct_scattering_->solve(on_unknowns, Form::transposed);
    } else {
        invert(on_unknowns, Form::transposed);
    }
    ComplexMatrix on_arriving = system_.force(on_unknowns, Form::transposed);
    if (multiple_scattering_) multiple_scattering_->solve(on_arriving, Form::transposed);

    std::vector<Complex> values = functional.incident;
    for (Index b = 0; b < cluster_.size(); ++b) {
        incident_translation(b).add_transposed(cluster_.orders_of(b, on_arriving.view()), as_column(values));
    }
    return values;
}

ComplexMatrix Response::scattering_matrix() {
    const Index size = 2 * incident_order_ + 1;
    const ComplexMatrix identity = identity_matrix(size);
    ComplexMatrix arriving = arriving_from(identity);
    ComplexMatrix outgoing = system_.radiate(solve(arriving), Form::plain);

    ComplexMatrix result(size, size);
    reverse_orders(cluster_, outgoing);
    for (Index b = 0; b < cluster_.size(); ++b) {
        incident_translation(b).add_transposed(cluster_.orders_of(b, outgoing.view()), result);
    }
    reverse_rows(result);
    for (Complex& value : result.values()) value *= 2;
    add_to(identity, result);
    return result;
}

}  // namespace gemsem
