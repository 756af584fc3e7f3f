#include "cluster/response.hpp"

#include <numeric>

#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

void add(ConstComplexView from, ComplexView to) {
    for (Index j = 0; j < from.columns; ++j) {
        for (Index i = 0; i < from.rows; ++i) to(i, j) += from(i, j);
    }
}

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
    std::vector<double> shape_moduli;
    for (Index s = 0; s < std::ssize(cluster.shapes); ++s) {
        shape_moduli.push_back(inverses_.emplace_back(system_.blocks(s).system.entries()).log_determinant().real());
    }
    if (cluster.size() > 1) log_modulus_ = coupling_.emplace(system_, inverses_).log_modulus();
    for (Index b = 0; b < cluster.size(); ++b) {
        const Index shape = cluster.members[b].shape;
        log_modulus_ += shape_moduli[shape];
        translations_.emplace_back(k, cluster.bodies[b].placement.centre - cluster.centre, system_.scale(shape),
                                   incident_order);
    }
}

void Response::invert(ComplexView unknowns, Form form) const {
    for (Index b = 0; b < cluster_.size(); ++b) {
        inverses_[cluster_.members[b].shape].solve(cluster_.unknowns_of(b, unknowns), form);
    }
}

ComplexMatrix Response::arriving_from(ConstComplexView incident) const {
    ComplexMatrix arriving(cluster_.orders, incident.columns);
    for (Index b = 0; b < cluster_.size() && incident.rows > 0; ++b) {
        translations_[b].add_arriving(incident, cluster_.orders_of(b, arriving.view()));
    }
    return arriving;
}

ComplexMatrix Response::solve(ComplexView arriving, ConstComplexView forcing) {
    if (coupling_) {
        if (forcing.rows > 0) {
            ComplexMatrix alone(forcing);
            invert(alone, Form::plain);
            add(system_.translate(system_.radiate(alone, Form::plain), Form::plain), arriving);
        }
        coupling_->solve(arriving, Form::plain);
    }
    ComplexMatrix unknowns = system_.force(arriving, Form::plain);
    add(forcing, unknowns);
    invert(unknowns, Form::plain);
    return unknowns;
}

void Response::add_source_wave(const Source& source, Complex factor, ComplexView arriving,
                               ComplexMatrix& forcing) const {
    for (Index b = 0; b < cluster_.size(); ++b) {
        const Shape& shape = cluster_.shape_of(b);
        const std::optional<Point> near = cluster_.near_source(b, source);
        if (!near) {
            add_source(source, system_.k(), cluster_.bodies[b].placement.centre,
                       system_.scale(cluster_.members[b].shape), factor, cluster_.orders_of(b, arriving).column(0));
            continue;
        }
        ComplexMatrix own(shape.unknowns, 1);
        call_plugin(shape.type, [&] { shape.near_source->source_forcing(system_.k(), *near, own.column(0)); });
        require_finite(shape, own, "the forcing of the line source", system_.k());
        for (Complex& value : own.column(0)) value *= factor;
        if (forcing.rows() == 0) forcing.reset(cluster_.unknowns, 1);
        add(own, cluster_.unknowns_of(b, forcing.view()));
    }
}

Wave Response::scatter(std::vector<Complex> incident, std::vector<Complex> sources) {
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
    add(system_.penetrate(as_column(functional.interior), Form::transposed), on_unknowns);
    add(as_column(functional.unknowns), on_unknowns);
    invert(on_unknowns, Form::transposed);
    ComplexMatrix on_arriving = system_.force(on_unknowns, Form::transposed);
    if (coupling_) coupling_->solve(on_arriving, Form::transposed);

    std::vector<Complex> values = functional.incident;
    for (Index b = 0; b < cluster_.size(); ++b) {
        translations_[b].add_transposed(cluster_.orders_of(b, on_arriving.view()), as_column(values));
    }
    return values;
}

ComplexMatrix Response::scattering_matrix() {
    const Index size = 2 * incident_order_ + 1;
    ComplexMatrix identity(size, size);
    for (Index i = 0; i < size; ++i) identity(i, i) = 1;
    ComplexMatrix arriving = arriving_from(identity);
    ComplexMatrix outgoing = system_.radiate(solve(arriving), Form::plain);

    ComplexMatrix result(size, size);
    for (Index b = 0; b < cluster_.size(); ++b) {
        reverse_rows(cluster_.orders_of(b, outgoing.view()));
        translations_[b].add_transposed(cluster_.orders_of(b, outgoing.view()), result);
    }
    reverse_rows(result);
    for (Complex& value : result.values()) value *= 2;
    add(identity, result);
    return result;
}

}  // namespace gemsem
