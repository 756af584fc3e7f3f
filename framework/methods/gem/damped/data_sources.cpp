#include "methods/gem/damped/data_sources.hpp"

#include <fmt/format.h>

#include <array>

#include "gemsem/waves.hpp"
#include "model/body_index.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

RealMatrix source_strengths(const SpaceNodes& nodes) {
    RealMatrix strengths = nodes.data;
    for (Index i = 0; i < strengths.rows(); ++i) {
        for (const int f : {0, 1}) strengths(i, f) *= nodes.weights[i];
    }
    return strengths;
}

}  // namespace

std::vector<Point> enclosed_nodes(const Case& problem, const SpaceNodes& nodes) {
    const BodyIndex index(problem.bodies);
    std::vector<Point> points;
    std::ranges::copy_if(nodes.points, std::back_inserter(points),
                         [&](Point point) { return !index.within(point, 0).empty(); });
    return points;
}

DataSources::DataSources(const Cluster& cluster, const SpaceNodes& nodes)
    : cluster_(cluster),
      strengths_(source_strengths(nodes)),
      arriving_(cluster, nodes.points, strengths_, cluster.wavenumber) {
    const BodyIndex index(cluster.bodies);
    for (Index i = 0; i < strengths_.rows(); ++i) {
        for (const Index b : index.within(nodes.points[i], 0)) {
            const PlacedBody& placed = cluster.bodies[b];
            if (!is_inside(length(nodes.points[i] - placed.placement.centre), placed.radius)) continue;
            if (cluster.shape_of(b).near_source == nullptr) {
                throw InputError(fmt::format(
                    "gem: the initial data reach into the enclosing circle of {}, and the damped path needs the "
                    "interface {} there, which the plugin '{}' lacks. Move the data away, or choose gem.path = "
                    "\"real\".",
                    placed.name, NearSource::id, placed.type));
            }
            enclosed_.push_back({i, b, placed.to_local(nodes.points[i])});
        }
    }
}

ComplexMatrix DataSources::enclosed_forcing(Complex k, Complex of_potential, Complex of_rate) const {
    ComplexMatrix forcing(enclosed_.empty() ? 0 : cluster_.unknowns, enclosed_.empty() ? 0 : 1);
    ComplexMatrix own;
    for (const EnclosedNode& enclosed : enclosed_) {
        const Shape& shape = cluster_.shape_of(enclosed.body);
        own.reset(shape.unknowns, 1);
        call_plugin(shape.type, [&] { shape.near_source->source_forcing(k, enclosed.local, own.column(0)); });
        require_finite(shape, own, "the forcing of a line source", k);
        const Complex strength = of_potential * strengths_(enclosed.node, 0) + of_rate * strengths_(enclosed.node, 1);
        const ComplexView sum = cluster_.unknowns_of(enclosed.body, forcing.view());
        for (Index i = 0; i < sum.rows; ++i) sum(i, 0) += strength * own(i, 0);
    }
    return forcing;
}

Wave DataSources::scatter(Response& response, Complex of_potential, Complex of_rate) const {
    const Complex k = response.system().k();
    ComplexMatrix arriving = arriving_(k, std::array{of_potential, of_rate});
    return response.system().wave(response.solve(arriving, enclosed_forcing(k, of_potential, of_rate)).values());
}

}  // namespace gemsem
