// The integrand is the data times a wave, so its local wavenumber is the sum of theirs.
#include "methods/data/space_nodes.hpp"

#include <numeric>

#include "gemsem/assert.hpp"
#include "gemsem/host.hpp"
#include "gemsem/own_fluid.hpp"
#include "methods/data/data_samples.hpp"
#include "model/error_budget.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// The top of a band, or of a body's orders, carries next to nothing. This share of it is resolved.
constexpr double significant_share = 0.7;
/// Away from a body its high orders die out. So many remain, and vary on the scale of the distance.
constexpr double lasting_orders = 6;
/// A solver on a smooth wall has about so many unknowns for each order that its field holds.
constexpr double unknowns_per_order = 4;

/// The finest scale at a point is that of one of so many nearest bodies.
constexpr Index bodies_that_set_the_scale = 24;

/// The highest angular order that matters in a body's field.
double field_order(const Shape& shape, const PlacedBody& placed) {
    if (shape.bessel != nullptr && shape.bessel->has_remainder()) return shape.order;
    return call_plugin(shape.type, [&]() -> double {
        if (shape.bessel != nullptr || shape.solver->optional<ExteriorSeries>() != nullptr) {
            return significant_share * shape.order;
        }
        // The orders and unknowns of a body with corners go into those, which are graded on their own.
        if (placed.body->optional<ContourCorners>() != nullptr) return 2 * lasting_orders;
        return std::max<double>(shape.order, shape.unknowns / unknowns_per_order);
    });
}

}  // namespace

DataIntegrand::DataIntegrand(const Case& problem, const Survey& survey, double wavenumber, std::vector<double> orders,
                             double fineness, const std::vector<bool>& singular_wall_ends)
    : problem_(problem),
      survey_(survey),
      index_(problem.bodies),
      wavenumber_(wavenumber),
      body_wavenumbers_(std::move(orders)),
      fineness_(fineness) {
    GEMSEM_ASSERT(body_wavenumbers_.size() == problem.bodies.size());
    for (std::size_t b = 0; b < problem.bodies.size(); ++b) {
        const PlacedBody& placed = problem.bodies[b];
        body_wavenumbers_[b] =
            std::max(body_wavenumbers_[b] / placed.radius, wavenumber * placed.body->largest_index());
        const double smooth = body_wavenumbers_[b] + significant_share * survey.band.natural();
        for (CorneredContour& wall :
             cornered_contours(placed, b < singular_wall_ends.size() && singular_wall_ends[b])) {
            std::ranges::copy(singular_points(problem, survey, wall, smooth, DataIntegrand::tolerance()),
                              std::back_inserter(singular_points_));
            walls_.push_back(std::move(wall));
        }
    }
    for (const CorneredContour& wall : walls_) contours_.push_back(&wall.contour);
}

bool DataIntegrand::is_solid(Point point) const {
    return index_.locate(point).material.kind == Material::Kind::solid;
}

double DataIntegrand::wavenumber(Point point) const {
    gave_wavenumber_.store(true, std::memory_order_relaxed);
    double wave = wavenumber_;
    std::vector<Index> bodies(std::min(std::ssize(problem_.bodies), bodies_that_set_the_scale));
    std::iota(bodies.begin(), bodies.end(), 0);
    if (bodies.size() < problem_.bodies.size()) bodies = index_.nearest(point, bodies_that_set_the_scale);
    for (const Index b : bodies) {
        const PlacedBody& placed = problem_.bodies[b];
        const double nearness = std::min(1.0, placed.radius / length(point - placed.placement.centre));
        wave = std::max({wave, body_wavenumbers_[b] * nearness * nearness, lasting_orders * nearness / placed.radius});
    }
    for (const SingularPoint& singular : singular_points_) wave = std::max(wave, singular.wavenumber(point));
    return fineness_ * (wave + significant_share * survey_.band.natural());
}

double DataIntegrand::tolerance() const {
    return ErrorBudget{problem_.tolerance}.first_space_rule();
}

void DataIntegrand::add_node(Point point, double weight) {
    if (!std::isfinite(point.x + point.y + weight)) throw std::runtime_error("it placed a node that is not finite");
    nodes_.points.push_back(point);
    nodes_.weights.push_back(weight);
}

SpaceNodes DataIntegrand::place(const Plugin<SpaceQuadrature>& quadrature) && {
    const auto offer = ServiceOffer::of<SpaceCorners>(*this);
    call_plugin(quadrature.type, [&] { quadrature.instance->place_nodes(*this); });
    if (nodes_.points.empty()) blame_plugin(quadrature.type, "placed no node; make its spacing finer");
    nodes_.data = sample_data(problem_, nodes_.points);
    nodes_.is_fixed = !gave_wavenumber_;
    return std::move(nodes_);
}

SpaceNodes place_nodes(const Case& problem, const Survey& survey, const Cluster& cluster,
                       const Plugin<SpaceQuadrature>& quadrature, double fineness) {
    std::vector<double> orders;
    std::vector<bool> singular_wall_ends;
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        orders.push_back(field_order(shape, cluster.bodies[b]));
        // The ends' singularity is all in the remainder of a Bessel field, and integrals leave that out where they can.
        singular_wall_ends.push_back(shape.bessel == nullptr || shape.has_thick_neighbour);
    }
    return DataIntegrand(problem, survey, cluster.wavenumber, std::move(orders), fineness, singular_wall_ends)
        .place(quadrature);
}

}  // namespace gemsem
