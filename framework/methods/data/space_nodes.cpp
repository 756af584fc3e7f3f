#include "methods/data/space_nodes.hpp"

#include "methods/data/data_samples.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {

DataIntegrand::DataIntegrand(const Case& problem, const Survey& survey, double wavenumber, std::vector<double> orders,
                             double fineness)
    : problem_(problem),
      survey_(survey),
      wavenumber_(wavenumber),
      body_wavenumbers_(std::move(orders)),
      fineness_(fineness),
      contours_(placed_contours(problem.bodies)) {
    for (const PlacedContour& contour : contours_) contour_list_.push_back(&contour);
    for (std::size_t b = 0; b < problem.bodies.size(); ++b) {
        const PlacedBody& placed = problem.bodies[b];
        add_bends(placed);
        body_wavenumbers_[b] =
            std::max(body_wavenumbers_[b] / placed.radius, wavenumber * placed.body->largest_index());
    }
}

void DataIntegrand::add_bends(const PlacedBody& placed) {
    constexpr int count = 512;
    constexpr double step = 2 * pi / count;
    for (const PlacedContour& contour : placed_contours({&placed, 1})) {
        std::vector<double> curvatures;
        for (int j = 0; j < count; ++j) {
            const Point before = contour.velocity((j - 0.5) * step);
            const Point after = contour.velocity((j + 0.5) * step);
            const double turn = std::atan2(before.x * after.y - before.y * after.x, dot(before, after));
            curvatures.push_back(std::abs(turn) / (step * length(contour.velocity(j * step))));
        }
        for (int j = 0; j < count; ++j) {
            const double neighbours = std::max(curvatures[(j + 1) % count], curvatures[(j + count - 1) % count]);
            if (curvatures[j] < neighbours || curvatures[j] * placed.radius < 2) continue;
            bends_.push_back({contour.point(j * step), 1 / curvatures[j]});
        }
    }
}

bool DataIntegrand::is_solid(Point point) const {
    return locate(problem_.bodies, point).material.kind == Material::Kind::solid;
}

// Away from a body its high orders die out, and a few remain that vary on the scale of the distance.
double DataIntegrand::wavenumber(Point point) const {
    double wave = wavenumber_;
    for (std::size_t b = 0; b < problem_.bodies.size(); ++b) {
        const PlacedBody& placed = problem_.bodies[b];
        const double nearness = std::min(1.0, placed.radius / length(point - placed.placement.centre));
        wave = std::max({wave, body_wavenumbers_[b] * nearness * nearness, 6 * nearness / placed.radius});
    }
    // Behind a sharp bend the field has a singularity, about half a radius of curvature deep.
    for (const Bend& bend : bends_) wave = std::max(wave, 12 / (length(point - bend.point) + bend.radius / 2));
    // The data carry next to nothing at the top of their band.
    return fineness_ * (wave + 0.7 * survey_.band.natural());
}

void DataIntegrand::add_node(Point point, double weight) {
    if (!std::isfinite(point.x + point.y + weight)) throw std::runtime_error("it placed a node that is not finite");
    nodes_.points.push_back(point);
    nodes_.weights.push_back(weight);
}

SpaceNodes DataIntegrand::place(const Plugin<SpaceQuadrature>& quadrature) && {
    call_plugin(quadrature.type, [&] { quadrature.instance->place_nodes(*this); });
    if (nodes_.points.empty()) blame_plugin(quadrature.type, "placed no node; make its spacing finer");
    nodes_.data = sample_data(problem_, nodes_.points);
    return std::move(nodes_);
}

SpaceNodes place_nodes(const Case& problem, const Survey& survey, const Cluster& cluster,
                       const Plugin<SpaceQuadrature>& quadrature, double fineness) {
    std::vector<double> orders;
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        // The top orders of a plain expansion carry nothing. Without an expansion, the unknowns tell the wall's detail.
        if (shape.bessel == nullptr) {
            orders.push_back(std::max<double>(shape.order, shape.unknowns / 4.0));
        } else {
            orders.push_back(shape.bessel->has_remainder() ? shape.order : 0.7 * shape.order);
        }
    }
    return DataIntegrand(problem, survey, cluster.wavenumber, std::move(orders), fineness).place(quadrature);
}

}  // namespace gemsem
