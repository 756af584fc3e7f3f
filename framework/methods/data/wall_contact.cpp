#include "methods/data/wall_contact.hpp"

#include "methods/data/data_samples.hpp"
#include "methods/data/travel_times.hpp"
#include "methods/transforms/piecewise.hpp"

namespace gemsem {
namespace {

/// At least two steps to a radian of the data's band, so that no bump fits between them.
std::vector<double> wall_parameters(const Contour& contour, double wavenumber) {
    constexpr Index fewest = 256;
    constexpr double most = 1e5;
    double fastest = 0;
    for (const double s : even_breakpoints(contour.wall(), fewest)) {
        fastest = std::max(fastest, length(contour.velocity(s)));
    }
    const double steps = std::min(2 * wavenumber * fastest * contour.wall().width(), most);
    return even_breakpoints(contour.wall(), std::max(fewest, static_cast<Index>(steps)));
}

void add_contact(const Case& problem, const Survey& survey, const PlacedBody& placed, const Contour& contour,
                 WallContact& contact) {
    const double wavenumber = survey.band.natural();
    const std::vector<double> parameters = wall_parameters(contour, wavenumber);
    // Data that vanish on a hard wall may still slope across it, so they are sampled this far to each side as well.
    const double offset = 0.3 / wavenumber;
    std::vector<Point> on_wall;
    on_wall.reserve(parameters.size());
    for (const double s : parameters) on_wall.push_back(contour.point(s));
    std::vector<Point> points;
    for (std::size_t j = 0; j + 1 < on_wall.size(); ++j) {
        const Point chord = on_wall[j + 1] - on_wall[j];
        const Point left = (offset / std::max(length(chord), 1e-300)) * Point{-chord.y, chord.x};
        points.insert(points.end(), {on_wall[j], on_wall[j] + left, on_wall[j] - left});
    }
    const RealMatrix values = sample_data(problem, points);
    const double farthest = problem.medium.speed * last_time(problem);
    double focus = 0;
    double focus_ever = 0;
    for (Index j = 0; 3 * j < values.rows(); ++j) {
        const auto size_at = [&](Index i) { return survey.size_of(values(i, 0), values(i, 1)); };
        const auto material_at = [&](Index i) { return locate({&placed, 1}, points[i]).material; };
        double size = size_at(3 * j);
        for (const Index side : {3 * j + 1, 3 * j + 2}) {
            if (size_at(side) > size && material_at(side).kind != Material::Kind::solid) size = size_at(side);
        }
        contact.size = std::max(contact.size, size);
        if (j == 0 || size == 0) continue;

        const Point before = on_wall[j] - on_wall[j - 1];
        const Point after = on_wall[j + 1] - on_wall[j];
        const double turn = std::atan2(before.x * after.y - before.y * after.x, dot(before, after));
        const Material concave_side = material_at(3 * j + (turn > 0 ? 1 : 2));
        if (concave_side.kind == Material::Kind::solid) continue;
        const double share =
            2 * size * std::sqrt(wavenumber * concave_side.index * std::abs(turn) * length(after) / (2 * pi));
        focus_ever += share;
        // On its way to the focus a front grows like (1 - distance curvature)^(-1/2): twofold by three quarters of it.
        const double way = farthest / concave_side.index * std::abs(turn) / length(after);
        if (way > 0.75) focus += share;
        contact.focused = std::max(contact.focused, size / std::sqrt(1 - std::min(way, 0.75)));
    }
    contact.focused = std::max({contact.focused, focus, contact.size});
    contact.focused_ever = std::max({contact.focused_ever, focus_ever, contact.focused});
}

}  // namespace

WallContact measure_wall_contact(const Case& problem, const Survey& survey) {
    WallContact contact;
    for (const PlacedBody& placed : problem.bodies) {
        if (distance_between(point_region(placed.placement.centre), survey.support) > placed.radius) continue;
        for (const PlacedContour& contour : placed_contours({&placed, 1})) {
            if (contour.wall().width() > 0) add_contact(problem, survey, placed, contour, contact);
        }
    }
    return contact;
}

}  // namespace gemsem
