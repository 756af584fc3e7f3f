#include "methods/harmonic/forces.hpp"

#include "cluster/block.hpp"
#include "gemsem/corners.hpp"
#include "gemsem/gauss.hpp"
#include "gemsem/linalg.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// Beyond what the body's own sizes ask for: the normal and the neighbours' waves add a few harmonics.
constexpr Index spare_force_nodes = 7;

struct ContourNode {
    double parameter = 0;
    double weight = 0;
};

std::vector<ContourNode> trapezoidal_nodes(Index count) {
    constexpr double shift = 0.3;  // keeps the nodes off the ends of a symmetric opening
    std::vector<ContourNode> nodes;
    nodes.reserve(count);
    for (Index j = 0; j < count; ++j) nodes.push_back({2 * pi * (j + shift) / count, 2 * pi / count});
    return nodes;
}

/// Gauss's rule from each corner to the next, after a substitution that is cubic at both, where the field is singular.
/// A thin wall is taken on its way out only.
std::vector<ContourNode> nodes_between_corners(std::span<const Corner> corners, Interval wall, Index count) {
    constexpr int least_nodes = 24;
    const bool is_thin = wall.width() == pi && corners.front().turn == pi;
    std::vector<ContourNode> nodes;
    for (std::size_t c = 0; c < corners.size(); ++c) {
        const double end = c + 1 < corners.size() ? corners[c + 1].parameter : corners[0].parameter + 2 * pi;
        const Interval stretch{corners[c].parameter, end};
        if (is_thin && !wall.contains(stretch.middle())) continue;
        const GaussRule& rule = gauss_rule(least_nodes + static_cast<int>(count * stretch.width() / pi));
        for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
            const double x = rule.nodes[i];
            const double mapped = x * (15 - 10 * x * x + 3 * x * x * x * x) / 8;
            const double slope = 15 * (1 - x * x) * (1 - x * x) / 8;
            nodes.push_back(
                {stretch.middle() + mapped * stretch.width() / 2, rule.weights[i] * slope * stretch.width() / 2});
        }
    }
    return nodes;
}

std::vector<ContourNode> contour_nodes(const PlacedBody& placed, const Shape& shape, Index contour) {
    const Index own = shape.bessel != nullptr ? shape.order : std::max(shape.unknowns, shape.orders());
    const Index count = std::max<Index>(own, shape.neighbour_order) + spare_force_nodes;
    const auto* listed = placed.body->optional<ContourCorners>();
    const auto corners = listed != nullptr ? listed->corners(contour) : std::span<const Corner>();
    // A Bessel series is smooth around its circle, whatever its remainder does at the tips.
    if (corners.empty() || shape.bessel != nullptr) return trapezoidal_nodes(count);
    return nodes_between_corners(corners, placed.body->contours()[contour]->wall(), count);
}

}  // namespace

// Around a circle only the orders +-1 push, so a remainder adds nothing.
Forces::Forces(const Cluster& cluster) : field_(cluster, place_elements(cluster), Remainders::without) {}

// Where a contour is open fluid, its two sides cancel.
std::vector<Point> Forces::place_elements(const Cluster& cluster) {
    std::vector<Point> points;
    for (Index b = 0; b < cluster.size(); ++b) {
        const PlacedBody& placed = cluster.bodies[b];
        const Shape& shape = cluster.shape_of(b);
        if (shape.solver->optional<WallForce>() != nullptr) continue;
        // Just beyond the rounding within which a point counts as on the wall.
        const double offset = 1e-11 * placed.radius + 1e-15 * length(placed.placement.centre);
        const std::vector<PlacedContour> contours = placed_contours({&placed, 1});
        for (Index c = 0; c < std::ssize(contours); ++c) {
            for (const auto [s, weight] : contour_nodes(placed, shape, c)) {
                const Point velocity = contours[c].velocity(s);
                for (const double side : {1.0, -1.0}) {
                    const Point outward = side * Point{velocity.y, -velocity.x};
                    const Point point = contours[c].point(s) + offset / length(outward) * outward;
                    if (locate({&placed, 1}, point).material.kind != Material::Kind::ambient) continue;
                    points.push_back(point);
                    elements_.push_back({b, -weight * outward});
                }
            }
        }
    }
    return points;
}

void Forces::add_wall_forces(const Wave& wave, std::span<Complex> sums) const {
    const Cluster& cluster = field_.sites().cluster();
    std::vector<ComplexMatrix> matrices(cluster.shapes.size());
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        const auto* wall = shape.solver->optional<WallForce>();
        if (wall == nullptr) continue;
        ComplexMatrix& matrix = matrices[cluster.members[b].shape];
        if (matrix.rows() == 0) {
            matrix.reset(2, shape.unknowns);
            call_plugin(shape.type, [&] { wall->wall_force(wave.k, matrix); });
            require_finite(shape, matrix, "its wall force", wave.k);
        }
        const ComplexMatrix local = product(matrix, cluster.unknowns_of(b, as_column(wave.unknowns)));
        const Point turn = polar_point(1, cluster.bodies[b].placement.rotation);
        sums[2 * b] += turn.x * local(0, 0) - turn.y * local(1, 0);
        sums[2 * b + 1] += turn.y * local(0, 0) + turn.x * local(1, 0);
    }
}

std::vector<Complex> Forces::integrals(const Wave& wave) const {
    const std::vector<Complex> potential = field_(wave);
    std::vector<Complex> sums(2 * field_.sites().cluster().size());
    for (std::size_t j = 0; j < elements_.size(); ++j) {
        sums[2 * elements_[j].body] += potential[j] * elements_[j].normal.x;
        sums[2 * elements_[j].body + 1] += potential[j] * elements_[j].normal.y;
    }
    add_wall_forces(wave, sums);
    return sums;
}

}  // namespace gemsem
