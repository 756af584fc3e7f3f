#include "field/sites.hpp"

#include "gemsem/waves.hpp"
#include "model/body_index.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {

using Kind = Series::Kind;

Sites::Sites(const Cluster& cluster, std::vector<Point> points)
    : cluster_(&cluster), points_(std::move(points)), locations_(points_.size()) {
    const BodyIndex index(cluster.bodies);
    parallel_pieces(size(), 4096, [&](Index first, Index count) {
        for (Index i = first; i < first + count; ++i) locations_[i] = index.locate(points_[i]);
    });
}

bool Sites::hears(Index i, Index body) const {
    const Material::Kind kind = material(i).kind;
    return kind == Material::Kind::ambient || (kind == Material::Kind::own_fluid && locations_[i].body == body);
}

PolarPoints Sites::reached_by(const Series& series) const {
    const Shape* shape = series.body < 0 ? nullptr : &cluster_->shape_of(series.body);
    const auto reaches = [&](double r) {
        if (shape == nullptr) return true;
        if (shape->bessel == nullptr) return r >= shape->near_zone.high;
        return is_inside(r, shape->radius) == (series.kind == Kind::interior);
    };
    PolarPoints polar;
    for (Index i = 0; i < size(); ++i) {
        const Point offset = points_[i] - series.centre;
        double r = length(offset);
        if (!hears(i, series.body) || !reaches(r)) continue;
        polar.indices.push_back(i);
        polar.turns.push_back(r > 0 ? Complex(offset.x / r, offset.y / r) : 1.0);
        if (series.kind == Kind::plane_wave) r = dot(offset, series.direction);
        // The field is infinite on a line source; a grid point that meets it gets the value just beside it.
        if (series.kind == Kind::line_source && r * cluster_->wavenumber < 1e-13) r = 1e-3 / cluster_->wavenumber;
        polar.radii.push_back(r);
    }
    return polar;
}

std::vector<NearPoints> Sites::near_points(Remainders remainders) const {
    std::vector<NearPoints> all;
    for (Index b = 0; b < cluster_->size(); ++b) {
        const Shape& shape = cluster_->shape_of(b);
        if (!shape.has_near_field() ||
            (shape.bessel != nullptr && remainders == Remainders::without && !shape.has_thick_neighbour))
            continue;
        NearPoints near{.body = b};
        for (Index i = 0; i < size(); ++i) {
            const double r = length(points_[i] - cluster_->bodies[b].placement.centre);
            if (r < shape.near_zone.low || r >= shape.near_zone.high || !hears(i, b)) continue;
            near.indices.push_back(i);
            near.local.push_back(cluster_->bodies[b].to_local(points_[i]));
        }
        if (!near.indices.empty()) all.push_back(std::move(near));
    }
    return all;
}

ComplexMatrix near_matrix(const Shape& shape, Complex k, std::span<const Point> local) {
    ComplexMatrix field(std::ssize(local), shape.unknowns);
    call_plugin(shape.type, [&] {
        shape.bessel != nullptr ? shape.bessel->add_remainder(k, local, field)
                                : shape.solver->near_field(k, local, field);
    });
    require_finite(shape, field, "its near field", k);
    return field;
}

}  // namespace gemsem
