// In a wedge of fluid of the angle theta, the field holds a term r^nu with nu = pi / theta. Within the distance h of
// the corner, that term adds about (h / L)^(2 + nu) to an integral over data that vary on the length L. A Gauss rule
// that ends at the corner gets the first digits of this right, and the grading need only go as deep as the rest
// matters.
#include "methods/data/singular_points.hpp"

#include "gemsem/space_corners.hpp"
#include "methods/data/data_samples.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// A Gauss panel that resolves the wavenumber c / d leaves about exp(-c) of a singularity at the distance d.
constexpr double bend_resolution = 12;
constexpr double least_corner_resolution = 4;
/// The relative error of the innermost panels in a corner's term.
constexpr double corner_panel_error = 1e-3;

void add_bends(const CorneredContour& wall, std::vector<SingularPoint>& points) {
    constexpr int samples_per_turn = 512;
    constexpr int least_samples = 8;
    constexpr double least_curvature = 2;  // times the body's radius; gentler bends are covered by its orders
    for (const Interval stretch : smooth_stretches(wall.corners)) {
        const int count = std::max(least_samples, static_cast<int>(samples_per_turn * stretch.width() / (2 * pi)));
        const double step = stretch.width() / count;
        const auto parameter = [&](int j) { return stretch.low + (j + 0.5) * step; };
        std::vector<double> curvatures;
        for (int j = 0; j < count; ++j) {
            const Point before = stretch_velocity(wall.contour, stretch, parameter(j) - step / 2);
            const Point after = stretch_velocity(wall.contour, stretch, parameter(j) + step / 2);
            const double turn = std::atan2(before.x * after.y - before.y * after.x, dot(before, after));
            curvatures.push_back(std::abs(turn) / (step * length(wall.contour.velocity(parameter(j)))));
        }
        for (int j = 0; j < count; ++j) {
            if (curvatures[j] * wall.body->radius < least_curvature) continue;
            if (curvatures[j] < std::max(curvatures[(j + 1) % count], curvatures[(j + count - 1) % count])) continue;
            // Behind a sharp bend the field has a singularity, about half a radius of curvature deep.
            points.push_back({wall.contour.point(parameter(j)), 0.5 / curvatures[j], bend_resolution});
        }
    }
}

/// Points on a few rings about a corner, out to the distance `reach`.
std::vector<Point> points_around(Point corner, double reach) {
    constexpr int directions = 12;
    std::vector<Point> points;
    for (const double fraction : {0.03, 0.3, 1.0}) {
        for (int j = 0; j < directions; ++j) {
            points.push_back(corner + polar_point(fraction * reach, 2 * pi * (j + fraction) / directions));
        }
    }
    return points;
}

/// The angle by which the widest wedge of fluid at a corner exceeds pi.
double excess_angle(const CorneredContour& wall, const Corner& corner) {
    const Interval covered = wall.contour.wall();
    const auto is_at = [&](double end) { return std::abs(std::remainder(corner.parameter - end, 2 * pi)) < 1e-12; };
    if (covered.width() < 2 * pi && (is_at(covered.low) || is_at(covered.high))) return pi;
    if (corner.turn >= 0) return corner.turn;
    // A concave corner has its wide wedge inside the body.
    constexpr double depth = 1e-6;
    const Point inward = rotated(wall.contour.velocity(corner.parameter), (pi - corner.turn) / 2);
    const Point inside = wall.contour.point(corner.parameter) + depth * wall.body->radius / length(inward) * inward;
    return locate({wall.body, 1}, inside).material.kind == Material::Kind::solid ? corner.turn : -corner.turn;
}

}  // namespace

std::vector<CorneredContour> cornered_contours(const PlacedBody& placed, bool singular_wall_ends) {
    return call_plugin(placed.type, [&] {
        const auto* listed = placed.body->optional<ContourCorners>();
        std::vector<CorneredContour> walls;
        for (const PlacedContour& contour : placed_contours({&placed, 1})) {
            std::vector<Corner> corners;
            if (listed != nullptr) std::ranges::copy(listed->corners(std::ssize(walls)), std::back_inserter(corners));
            if (corners.empty() && singular_wall_ends && contour.wall().width() < 2 * pi) {
                for (const double end : {contour.wall().low, contour.wall().high}) {
                    corners.push_back({end - 2 * pi * std::floor(end / (2 * pi))});
                }
                std::ranges::sort(corners, {}, &Corner::parameter);
            }
            walls.push_back({contour, std::move(corners), &placed});
        }
        return walls;
    });
}

std::vector<SingularPoint> singular_points(const Case& problem, const Survey& survey, const CorneredContour& wall,
                                           double wavenumber, double tolerance) {
    std::vector<SingularPoint> points;
    add_bends(wall, points);
    const double scale = 2 * pi / wavenumber;
    for (const Corner& corner : wall.corners) {
        const Point point = wall.contour.point(corner.parameter);
        const RealMatrix data = sample_data(problem, points_around(point, scale / 2));
        double size = 0;
        for (Index i = 0; i < data.rows(); ++i) size = std::max(size, survey.size_of(data(i, 0), data(i, 1)));
        const double excess = excess_angle(wall, corner);
        // A slight corner has a weak term.
        const double strength = size * std::min(1.0, std::abs(excess));
        if (!(corner_panel_error * strength > tolerance)) continue;
        const double exponent = pi / (pi + excess);
        const double depth = scale * std::pow(tolerance / (corner_panel_error * strength), 1 / (2 + exponent));
        const double resolution = std::max(least_corner_resolution, std::log(strength / tolerance) / 2);
        points.push_back({point, depth, resolution});
    }
    return points;
}

}  // namespace gemsem
