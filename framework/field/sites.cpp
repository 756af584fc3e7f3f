#include "field/sites.hpp"

#include "gemsem/waves.hpp"
#include "model/body_index.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {

namespace {

constexpr Index points_per_task = 4096;
/// The field is infinite on a line source. A point that meets it, to this kr, gets the value just beside it, at that
/// kr.
constexpr double on_source_phase = 1e-13;
constexpr double beside_source_phase = 1e-3;

}  // namespace

void PolarPoints::add(Index index, Point offset) {
    const double r = length(offset);
    indices.push_back(index);
    radii.push_back(r);
    directions.push_back(r > 0 ? Complex(offset.x / r, offset.y / r) : 1.0);
}

Sites::Sites(const Cluster& cluster, std::vector<Point> points)
    : cluster_(&cluster), points_(std::move(points)), locations_(points_.size()), in_own_fluid_(cluster.size()) {
    const BodyIndex index(cluster.bodies);
    parallel_pieces(size(), points_per_task, [&](Index first, Index count) {
        for (Index i = first; i < first + count; ++i) locations_[i] = index.locate(points_[i]);
    });
    for (Index i = 0; i < size(); ++i) {
        if (material(i).kind == Material::Kind::ambient) ambient_.push_back(i);
        if (material(i).kind == Material::Kind::own_fluid) in_own_fluid_[locations_[i].body].push_back(i);
    }
}

Patches Sites::make_patches(PatchUse use) const {
    return {*cluster_, points_, ambient_, use};
}

std::vector<Index> Sites::points_of_body(Index body, const Patches& patches) const {
    std::vector<Index> indices;
    std::ranges::merge(patches.points_near(body), in_own_fluid_[body], std::back_inserter(indices));
    return indices;
}

PolarPoints Sites::reached_by(const Series& series, const Patches& patches) const {
    const Shape* shape = series.body < 0 ? nullptr : &cluster_->shape_of(series.body);
    const auto reaches = [&](double r) {
        if (shape == nullptr) return true;
        if (shape->bessel == nullptr) return r >= shape->near_zone.high;
        return is_inside(r, shape->radius) == (series.kind == Series::Kind::interior);
    };
    const std::vector<Index> candidates = series.kind == Series::Kind::local ? patches.points_of(series.patch)
                                          : shape != nullptr                 ? points_of_body(series.body, patches)
                                                                             : ambient_;
    PolarPoints polar;
    for (const Index i : candidates) {
        const Point offset = points_[i] - series.centre;
        if (!reaches(length(offset))) continue;
        polar.add(i, offset);
        double& r = polar.radii.back();
        if (series.kind == Series::Kind::plane_wave) r = dot(offset, series.direction);
        if (series.kind == Series::Kind::line_source && r * cluster_->wavenumber < on_source_phase) {
            r = beside_source_phase / cluster_->wavenumber;
        }
    }
    return polar;
}

std::vector<NearPoints> Sites::near_points(Remainders remainders, const Patches& patches) const {
    std::vector<NearPoints> all;
    for (Index b = 0; b < cluster_->size(); ++b) {
        const Shape& shape = cluster_->shape_of(b);
        if (!shape.has_near_field() ||
            (shape.bessel != nullptr && remainders == Remainders::without && !shape.has_thick_neighbour))
            continue;
        NearPoints near{.body = b};
        std::vector<std::pair<double, Index>> by_radius;
        for (const Index i : points_of_body(b, patches)) {
            const double r = length(points_[i] - cluster_->bodies[b].placement.centre);
            if (r < shape.near_zone.low || r >= shape.near_zone.high) continue;
            by_radius.emplace_back(r, i);
        }
        // The points go to the solver in pieces, and those at like distances share their radial functions.
        std::ranges::sort(by_radius);
        for (const auto& [r, i] : by_radius) {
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
