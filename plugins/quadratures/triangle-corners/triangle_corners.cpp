// The paper's corner rule: each triangle of a mesh gives a third of its area to each of its corners.
#include <limits>
#include <optional>
#include <utility>

#include "band.hpp"
#include "gemsem/quadrature_tools.hpp"
#include "lattice.hpp"
#include "walls.hpp"

namespace gemsem::triangles {
namespace {

constexpr std::array declared{
    Parameter{"max_edge", ParameterKind::number, "The longest edge; by default a quarter of the shortest wavelength",
              no_value, positive},
};

// Lengths in units of max_edge.
constexpr double lattice_edge = 0.86;  ///< its circumcircles are under 1 across, so new points make no long edges
constexpr double wall_edge = 0.6;
constexpr double clearance = 0.43;  ///< a lattice vertex nearer to a wall is left out
constexpr double disturbed = 2.4;   ///< one further away keeps its triangles
constexpr double rim = disturbed + 1.05;

/// The wall's vertices come first, in their order.
Band band_around(const std::vector<Point>& wall, const Lattice& lattice, const std::vector<double>& distances,
                 double max_edge) {
    Band band{wall};
    const auto take = [&](double from, double to) {
        for (Index i = 0; i < lattice.size(); ++i) {
            if (distances[i] >= to * max_edge) continue;
            if (distances[i] >= from * max_edge || (from == clearance && lattice.is_on_edge(i))) {
                band.points.push_back(lattice.point(i));
            }
        }
        return band.points.size();
    };
    band.rim_begin = take(clearance, disturbed);
    band.rim_end = take(disturbed, rim);
    return band;
}

/// The integrand may jump at a wall, so a vertex on it is a node on each side, just off it by more than rounding.
void add_wall_nodes(SpaceProblem& problem, const WallVertex& vertex, double outer, double inner, double max_edge) {
    const double offset = 1e-7 * max_edge + 1e4 * std::numeric_limits<double>::epsilon() * length(vertex.point);
    const Point outside = vertex.point + offset * vertex.normal;
    const Point inside = vertex.point - offset * vertex.normal;
    if (problem.is_solid(inside)) outer += std::exchange(inner, 0);
    if (problem.is_solid(outside)) inner += std::exchange(outer, 0);
    if (outer > 0) problem.add_node(outside, outer);
    if (inner > 0 && !problem.is_solid(inside)) problem.add_node(inside, inner);
}

void add_band_nodes(SpaceProblem& problem, const std::vector<WallVertex>& wall, Band band, double max_edge) {
    const std::vector<Triangle> triangles = triangulate(band, problem.domain(), max_edge);
    const std::vector<Point>& points = band.points;
    std::vector<double> weights(points.size());
    std::vector<double> inner_weights(wall.size());
    for (const Triangle& triangle : triangles) {
        const auto [a, b, c] = triangle;
        const Point centroid = 1.0 / 3 * (points[a] + points[b] + points[c]);
        if (problem.is_solid(centroid)) continue;
        const double share = std::abs(cross(points[b] - points[a], points[c] - points[a])) / 6;
        for (const std::size_t i : triangle) {
            (i < wall.size() && wall[i].leads_inside(centroid - points[i]) ? inner_weights : weights)[i] += share;
        }
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (i < wall.size()) {
            add_wall_nodes(problem, wall[i], weights[i], inner_weights[i], max_edge);
        } else if (weights[i] > 0 && !band.is_rim(i) && !problem.is_solid(points[i])) {
            problem.add_node(points[i], weights[i]);
        }
    }
}

class TriangleCorners final : public SpaceQuadrature {
public:
    explicit TriangleCorners(const Arguments& arguments) {
        if (arguments.has("max_edge")) max_edge_ = arguments.number("max_edge");
    }

    void place_nodes(SpaceProblem& problem) const override {
        const double edge = max_edge(problem);
        const Lattice lattice(problem.domain(), lattice_edge * edge);
        const std::vector<WallVertex> wall = wall_vertices(problem, wall_edge * edge);
        std::vector<Point> wall_points(wall.size());
        for (std::size_t i = 0; i < wall.size(); ++i) wall_points[i] = wall[i].point;
        const std::vector<double> distances = lattice.distances(wall_points, rim * edge);

        for (Index i = 0; i < lattice.size(); ++i) {
            const Point point = lattice.point(i);
            if (distances[i] >= disturbed * edge && !problem.is_solid(point)) {
                problem.add_node(point, lattice.weight(i));
            }
        }
        add_band_nodes(problem, wall, band_around(wall_points, lattice, distances, edge), edge);
    }

    double expected_nodes(const SpaceProblem& problem) const override {
        return Lattice::expected_size(problem.domain(), lattice_edge * max_edge(problem));
    }

private:
    double max_edge(const SpaceProblem& problem) const {
        return max_edge_ ? *max_edge_ : pi / (2 * typical_wavenumber(problem));
    }

    std::optional<double> max_edge_;
};

}  // namespace
}  // namespace gemsem::triangles

constinit const gemsem::Descriptor gemsem_plugin = gemsem::describe<gemsem::triangles::TriangleCorners>(
    "triangle-corners", "1.1", "The corner rule on a triangulation around the bodies", gemsem::triangles::declared);
