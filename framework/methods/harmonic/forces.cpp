#include "methods/harmonic/forces.hpp"

namespace gemsem {

// Around a circle only the orders +-1 push, so a remainder adds nothing.
Forces::Forces(const Cluster& cluster) : field_(cluster, place_elements(cluster), Remainders::without) {}

// Where a contour is open fluid, its two sides cancel.
std::vector<Point> Forces::place_elements(const Cluster& cluster) {
    std::vector<Point> points;
    for (Index b = 0; b < cluster.size(); ++b) {
        const PlacedBody& placed = cluster.bodies[b];
        const Shape& shape = cluster.shape_of(b);
        const Index count =
            (shape.bessel != nullptr ? std::max(shape.order, shape.neighbour_order)
                                     : std::max({shape.unknowns, shape.orders(), Index{shape.neighbour_order}})) +
            7;
        const double offset = 1e-11 * placed.radius + 1e-15 * length(placed.placement.centre);
        for (const PlacedContour& contour : placed_contours({&placed, 1})) {
            for (Index j = 0; j < count; ++j) {
                const double s = 2 * pi * (j + 0.3) / count;
                const Point velocity = contour.velocity(s);
                for (const double side : {1.0, -1.0}) {
                    const Point outward = side * Point{velocity.y, -velocity.x};
                    const Point point = contour.point(s) + offset / length(outward) * outward;
                    if (locate({&placed, 1}, point).material.kind != Material::Kind::ambient) continue;
                    points.push_back(point);
                    elements_.push_back({b, -2 * pi / count * outward});
                }
            }
        }
    }
    return points;
}

std::vector<Complex> Forces::integrals(const Wave& wave) const {
    const std::vector<Complex> potential = field_(wave);
    std::vector<Complex> sums(2 * field_.sites().cluster().size());
    for (std::size_t j = 0; j < elements_.size(); ++j) {
        sums[2 * elements_[j].body] += potential[j] * elements_[j].normal.x;
        sums[2 * elements_[j].body + 1] += potential[j] * elements_[j].normal.y;
    }
    return sums;
}

}  // namespace gemsem
