#include "walls.hpp"

#include <algorithm>

#include "gemsem/space_corners.hpp"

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

/// The vertices of one contour. The last parameter is the far tip of an open wall, or else the first a period later.
struct Chain {
    const Contour* contour = nullptr;
    std::vector<double> parameters;
    bool is_open = false;

    Point point(std::size_t i) const { return contour->point(parameters[i]); }
};

Chain make_chain(const Contour& contour, std::span<const Corner> corners, Rectangle box, double spacing) {
    constexpr int sectors_per_period = 29;  // a prime, so as not to fall in step with a symmetry
    Chain chain{&contour, {}, is_open_wall(corners)};
    const std::vector<Interval> stretches = smooth_stretches(corners);
    for (const Interval stretch : stretches) {
        const int sectors = static_cast<int>(std::ceil(sectors_per_period * (stretch.width() / (2 * pi))));
        const auto edge = [&](int i) { return stretch.low + stretch.width() * i / sectors; };
        for (int i = 0; i < sectors; ++i) subdivide(contour, box, spacing, {edge(i), edge(i + 1)}, chain.parameters);
    }
    chain.parameters.push_back(stretches.back().high);
    return chain;
}

/// A chord is an edge of the Delaunay triangulation if the circle that has it as a diameter holds no other vertex
/// (Gabriel's condition). Halves the chords in the box that fail it, and says whether there were any.
bool halve_encroached_chords(std::vector<Chain>& chains, Rectangle box) {
    std::vector<Point> by_x;
    for (const Chain& chain : chains) {
        for (std::size_t i = 0; i < chain.parameters.size(); ++i) by_x.push_back(chain.point(i));
    }
    std::ranges::sort(by_x, {}, &Point::x);
    const auto is_encroached = [&](Point start, Point end) {
        constexpr double without_ends = 0.999;
        const Point centre = 0.5 * (start + end);
        const double radius = without_ends * length(end - start) / 2;
        return distance(box, centre) < radius &&
               std::any_of(std::ranges::lower_bound(by_x, centre.x - radius, {}, &Point::x),
                           std::ranges::upper_bound(by_x, centre.x + radius, {}, &Point::x),
                           [&](Point vertex) { return length(vertex - centre) < radius; });
    };
    bool halved = false;
    for (Chain& chain : chains) {
        std::vector<double> finer{chain.parameters.front()};
        for (std::size_t i = 1; i < chain.parameters.size(); ++i) {
            if (is_encroached(chain.point(i - 1), chain.point(i))) {
                finer.push_back((chain.parameters[i - 1] + chain.parameters[i]) / 2);
                halved = true;
            }
            finer.push_back(chain.parameters[i]);
        }
        chain.parameters = std::move(finer);
    }
    return halved;
}

}  // namespace

bool WallVertex::leads_inside(Point step) const {
    const bool left_of_next = cross(ahead, step) > 0;
    const bool left_of_last = cross(step, back) > 0;
    return cross(ahead, back) > 0 ? left_of_next && left_of_last : left_of_next || left_of_last;
}

std::vector<WallVertex> wall_vertices(const SpaceProblem& problem, double spacing) {
    const Rectangle box = problem.domain();
    std::vector<Chain> chains;
    for (Index c = 0; c < std::ssize(problem.contours()); ++c) {
        chains.push_back(make_chain(*problem.contours()[c], problem_corners(c), box, spacing));
    }
    // Near a sharp corner or a crossing the halving might never end.
    constexpr int most_halvings = 5;
    for (int round = 0; round < most_halvings && halve_encroached_chords(chains, box);) ++round;

    std::vector<WallVertex> vertices;
    for (const Chain& chain : chains) {
        const std::size_t last = chain.parameters.size() - 1;
        for (std::size_t i = 0; i < (chain.is_open ? last + 1 : last); ++i) {
            const Point point = chain.point(i);
            if (!box.contains(point)) continue;
            const Point back = chain.point(i > 0 ? i - 1 : chain.is_open ? 1 : last - 1) - point;
            const Point ahead = chain.point(i < last ? i + 1 : last - 1) - point;
            // The mean direction of the two chords, which at a tip cancel.
            const bool is_tip = chain.is_open && (i == 0 || i == last);
            const Point along = is_tip ? ahead : 1 / length(ahead) * ahead - 1 / length(back) * back;
            vertices.push_back({point, back, ahead, 1 / length(along) * Point{along.y, -along.x}});
        }
    }
    return vertices;
}

}  // namespace gemsem::triangles
