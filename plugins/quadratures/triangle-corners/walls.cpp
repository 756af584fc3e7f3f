#include "walls.hpp"

#include <algorithm>

namespace gemsem::triangles {
namespace {

/// Where the contour leaves the box, between a parameter inside it and one outside.
double exit_parameter(const Contour& contour, Rectangle box, double inside, double outside) {
    for (int step = 0; step < 50; ++step) {
        const double middle = (inside + outside) / 2;
        (box.contains(contour.point(middle)) ? inside : outside) = middle;
    }
    return inside;
}

double distance(Rectangle box, Point point) {
    return length(point -
                  Point{std::clamp(point.x, box.x.low, box.x.high), std::clamp(point.y, box.y.low, box.y.high)});
}

/// Appends parameters in [range.low, range.high), so many that the chords between them are short and turn little.
void subdivide(const Contour& contour, Rectangle box, double spacing, Interval range, std::vector<double>& parameters) {
    const Point start = contour.point(range.low);
    const Point end = contour.point(range.high);
    const Point middle = contour.point(range.middle());
    const double arc = length(middle - start) + length(end - middle);
    const bool is_bent = std::abs(cross(middle - start, end - middle)) > 0.03 * arc * arc;
    const bool is_long = arc > spacing && distance(box, middle) < arc;
    if ((is_bent || is_long) && range.width() > 1e-9) {
        subdivide(contour, box, spacing, {range.low, range.middle()}, parameters);
        subdivide(contour, box, spacing, {range.middle(), range.high}, parameters);
        return;
    }
    parameters.push_back(range.low);
    if (box.contains(start) == box.contains(end)) return;
    const double exit = box.contains(start) ? exit_parameter(contour, box, range.low, range.high)
                                            : exit_parameter(contour, box, range.high, range.low);
    if (std::min(exit - range.low, range.high - exit) > 1e-6 * range.width()) parameters.push_back(exit);
}

}  // namespace

bool WallVertex::leads_inside(Point step) const {
    const bool left_of_next = cross(ahead, step) > 0;
    const bool left_of_last = cross(step, back) > 0;
    return cross(ahead, back) > 0 ? left_of_next && left_of_last : left_of_next || left_of_last;
}

std::vector<WallVertex> wall_vertices(const SpaceProblem& problem, double spacing) {
    constexpr int sectors = 29;
    const Rectangle box = problem.domain();
    std::vector<WallVertex> vertices;
    for (const Contour* contour : problem.contours()) {
        std::vector<double> parameters;
        for (int i = 0; i < sectors; ++i) {
            subdivide(*contour, box, spacing, {2 * pi * i / sectors, 2 * pi * (i + 1) / sectors}, parameters);
        }
        const std::size_t count = parameters.size();
        for (std::size_t i = 0; i < count; ++i) {
            const Point point = contour->point(parameters[i]);
            if (!box.contains(point)) continue;
            const Point velocity = contour->velocity(parameters[i]);
            vertices.push_back({point, contour->point(parameters[(i + count - 1) % count]) - point,
                                contour->point(parameters[(i + 1) % count]) - point,
                                1 / length(velocity) * Point{velocity.y, -velocity.x}});
        }
    }
    return vertices;
}

}  // namespace gemsem::triangles
