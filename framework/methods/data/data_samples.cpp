#include "methods/data/data_samples.hpp"

#include <fmt/format.h>

#include "gemsem/errors.hpp"
#include "model/body_index.hpp"
#include "support/parallel.hpp"

namespace gemsem {

RealMatrix sample_data(const Case& problem, std::span<const Point> points) {
    RealMatrix values(std::ssize(points), 2);
    parallel_pieces(values.rows(), 4096, [&](Index first, Index count) {
        for (const int f : {0, 1}) {
            const SpaceFunction& function = f == 0 ? problem.initial->potential : problem.initial->rate;
            if (!function) continue;
            function(points.subspan(first, count), values.column(f).subspan(first, count));
            for (Index i = first; i < first + count; ++i) {
                if (!problem.domain->contains(points[i])) values(i, f) = 0;
                if (std::isfinite(values(i, f))) continue;
                if (locate(problem.bodies, points[i]).material.kind != Material::Kind::solid) {
                    throw InputError(
                        fmt::format("initial.{}: it is not finite at x = {:.6g}, y = {:.6g}. Make it finite "
                                    "throughout the domain.",
                                    f == 0 ? "potential" : "rate", points[i].x, points[i].y));
                }
                values(i, f) = 0;
            }
        }
    });
    return values;
}

std::vector<Location> locate_all(const Case& problem, std::span<const Point> points) {
    const BodyIndex index(problem.bodies);
    std::vector<Location> locations(points.size());
    parallel_pieces(std::ssize(points), 4096, [&](Index first, Index count) {
        for (Index i = first; i < first + count; ++i) locations[i] = index.locate(points[i]);
    });
    return locations;
}

CellSamples::CellSamples(const Case& problem, Rectangle area, Index across, Index up, Point offset)
    : box(area), nx(across), ny(up) {
    points.reserve(nx * ny);
    for (Index j = 0; j < ny; ++j) {
        for (Index i = 0; i < nx; ++i) {
            points.push_back({box.x.low + (i + 0.5 + offset.x) * box.x.width() / nx,
                              box.y.low + (j + 0.5 + offset.y) * box.y.width() / ny});
        }
    }
    values = sample_data(problem, points);
    locations = locate_all(problem, points);
    for (Index i = 0; i < values.rows(); ++i) {
        if (is_solid(i)) continue;
        for (const int f : {0, 1}) largest[f] = std::max(largest[f], std::abs(values(i, f)));
    }
}

Rectangle CellSamples::support(double share) const {
    Rectangle found{{box.x.high, box.x.low}, {box.y.high, box.y.low}};
    const Point cell{box.x.width() / nx, box.y.width() / ny};
    for (Index i = 0; i < values.rows(); ++i) {
        if (!exceeds(i, share) || is_wild(i)) continue;
        found.x = {std::min(found.x.low, points[i].x - cell.x), std::max(found.x.high, points[i].x + cell.x)};
        found.y = {std::min(found.y.low, points[i].y - cell.y), std::max(found.y.high, points[i].y + cell.y)};
    }
    return {{std::max(found.x.low, box.x.low), std::min(found.x.high, box.x.high)},
            {std::max(found.y.low, box.y.low), std::min(found.y.high, box.y.high)}};
}

}  // namespace gemsem
