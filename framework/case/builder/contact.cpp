#include "case/builder/contact.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

constexpr int wall_samples = 256;
constexpr std::size_t most_clashes = 10;
/// Relative to the radii, a gap that counts as none.
constexpr double no_gap = 1e-9;

double sample_at(Interval wall, int i) {
    return wall.low + wall.width() * i / wall_samples;
}

/// Golden-section search; the function has one minimum in the bracket.
template <class Function>
double minimum(Function function, Interval bracket) {
    constexpr double part = std::numbers::phi - 1;
    for (int step = 0; step < 64; ++step) {
        const double left = bracket.high - part * bracket.width();
        const double right = bracket.low + part * bracket.width();
        bracket = function(left) < function(right) ? Interval{bracket.low, right} : Interval{left, bracket.high};
    }
    return function(bracket.middle());
}

/// The least value of a function of the parameter along a wall.
template <class Function>
double least_along(Interval wall, Function function) {
    int best = 0;
    double least = function(wall.low);
    for (int i = 1; i <= wall_samples; ++i) {
        if (const double value = function(sample_at(wall, i)); value < least) {
            least = value;
            best = i;
        }
    }
    const bool closed = wall.width() >= 2 * pi;
    return minimum(function, {sample_at(wall, closed ? best - 1 : std::max(best - 1, 0)),
                              sample_at(wall, closed ? best + 1 : std::min(best + 1, wall_samples))});
}

/// The least value of a function of the position along all the walls of a body.
template <class Function>
double least_on_walls(const PlacedBody& placed, Function function) {
    return call_plugin(placed.type, [&] {
        double least = std::numeric_limits<double>::infinity();
        for (const Contour* contour : placed.body->contours()) {
            if (contour->wall().width() <= 0) continue;
            const auto along = [&](double s) { return function(placed.to_global(contour->point(s))); };
            least = std::min(least, least_along(contour->wall(), along));
        }
        return least;
    });
}

double distance_to_wall(const PlacedBody& placed, Point point) {
    return least_on_walls(placed, [&](Point on_wall) { return length(on_wall - point); });
}

/// Whether a wall of one lies within the other, or meets its wall.
bool reaches(const PlacedBody& one, const PlacedBody& other) {
    const double gap = least_on_walls(one, [&](Point point) {
        return locate({&other, 1}, point).material.kind == Material::Kind::ambient ? distance_to_wall(other, point) : 0;
    });
    return gap <= no_gap * (one.radius + other.radius);
}

std::string describe_clash(const PlacedBody& a, const PlacedBody& b) {
    const std::string sizes = fmt::format("centres {:g} apart, radii {:g} and {:g}",
                                          length(a.placement.centre - b.placement.centre), a.radius, b.radius);
    if (reaches(a, b) || reaches(b, a)) {
        return fmt::format("{} and {} overlap or touch ({}); move them apart", a.name, b.name, sizes);
    }
    return fmt::format(
        "the enclosing circles of {} and {} overlap or touch ({}). Bodies are coupled by wave expansions "
        "that hold only outside those circles, so move them until the circles are apart",
        a.name, b.name, sizes);
}

}  // namespace

std::vector<Clash> find_clashes(std::span<const PlacedBody> bodies) {
    std::vector<Clash> clashes;
    for (Index later = 1; later < std::ssize(bodies); ++later) {
        const PlacedBody& b = bodies[later];
        for (const PlacedBody& a : bodies.first(later)) {
            const Point offset = a.placement.centre - b.placement.centre;
            const double reach = (1 + no_gap) * (a.radius + b.radius);
            if (dot(offset, offset) > reach * reach) continue;
            clashes.push_back({later, describe_clash(a, b)});
            if (clashes.size() == most_clashes) return clashes;
        }
    }
    return clashes;
}

bool is_on_wall(const PlacedBody& placed, Point point) {
    return length(point - placed.placement.centre) <= 2 * placed.radius &&
           distance_to_wall(placed, point) <= no_gap * placed.radius;
}

}  // namespace gemsem
