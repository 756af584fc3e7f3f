#include "model/wall_trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "gemsem/corners.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// A whole contour starts as this many stretches, so that no bend hides between the points that measure the sag.
constexpr int first_stretches = 64;
/// A stretch is halved until its sag is this share of its chord. It then turns by about a tenth of a radian.
constexpr double flat_sag = 0.025;
constexpr int deepest_halving = 12;
/// The sag is measured at three points, and multiplied by this for what lies between them.
constexpr double sag_margin = 2;
/// Golden-section steps, which shrink a stretch to rounding.
constexpr int golden_steps = 64;
/// A distance of this many sags is known well enough from the chord.
constexpr double rough_sags = 10;

double distance_to_chord(Point point, Point from, Point to) {
    const Point chord = to - from;
    const double square = dot(chord, chord);
    const double along = square > 0 ? std::clamp(dot(point - from, chord) / square, 0.0, 1.0) : 0;
    return length(point - from - along * chord);
}

double distance_between_chords(Point a, Point b, Point c, Point d) {
    const auto side = [](Point from, Point to, Point point) {
        return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
    };
    // Rounding decides the sides of collinear chords, so they must overlap as well.
    const bool overlap = length(a + b - c - d) <= length(b - a) + length(d - c);
    if (overlap && side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) return 0;
    return std::min({distance_to_chord(a, c, d), distance_to_chord(b, c, d), distance_to_chord(c, a, b),
                     distance_to_chord(d, a, b)});
}

/// Golden-section search; the function has one minimum in the bracket.
template <class Function>
double golden_minimum(Function function, Interval bracket) {
    constexpr double part = std::numbers::phi - 1;
    for (int step = 0; step < golden_steps; ++step) {
        const double left = bracket.high - part * bracket.width();
        const double right = bracket.low + part * bracket.width();
        bracket = function(left) < function(right) ? Interval{bracket.low, right} : Interval{left, bracket.high};
    }
    return bracket.middle();
}

}  // namespace

WallTrace::Stretch WallTrace::Stretch::of(const Contour& contour, Interval range) {
    Stretch stretch{&contour, range, contour.point(range.low), contour.point(range.high)};
    for (const double share : {0.25, 0.5, 0.75}) {
        const Point point = contour.point(range.low + share * range.width());
        stretch.sag = std::max(stretch.sag, sag_margin * distance_to_chord(point, stretch.from, stretch.to));
    }
    return stretch;
}

std::pair<WallTrace::Stretch, WallTrace::Stretch> WallTrace::Stretch::halves() const {
    return {of(*contour, {range.low, range.middle()}), of(*contour, {range.middle(), range.high})};
}

WallTrace::WallTrace(const PlacedBody& placed) {
    call_plugin(placed.type, [&] {
        const auto* corners = placed.body->optional<ContourCorners>();
        const std::span<const Contour* const> contours = placed.body->contours();
        for (Index c = 0; c < std::ssize(contours); ++c) {
            const Interval wall = contours[c]->wall();
            if (wall.width() <= 0) continue;
            starts_.push_back(contours[c]->point(wall.low));
            std::vector<double> breaks;
            for (int i = 0; i <= first_stretches; ++i) breaks.push_back(wall.low + wall.width() * i / first_stretches);
            for (const Corner& corner : corners != nullptr ? corners->corners(c) : std::span<const Corner>()) {
                if (!wall.contains(corner.parameter)) continue;
                breaks.push_back(corner.parameter);
                if (corner.turn != 0) singularities_.push_back({contours[c]->point(corner.parameter)});
            }
            for (const double end : {wall.low, wall.high}) {
                if (wall.width() < 2 * pi) singularities_.push_back({contours[c]->point(end)});
            }
            std::ranges::sort(breaks);
            for (std::size_t i = 1; i < breaks.size(); ++i) {
                if (breaks[i] > breaks[i - 1]) add(Stretch::of(*contours[c], {breaks[i - 1], breaks[i]}), 0);
            }
        }
    });
}

void WallTrace::add(const Stretch& stretch, int depth) {
    if (depth == deepest_halving || stretch.sag <= flat_sag * length(stretch.to - stretch.from)) {
        stretches_.push_back(stretch);
        // An arc of radius R has the height chord^2 / (8 R) above its chord.
        const double chord = length(stretch.to - stretch.from);
        const double curvature_radius = chord * chord / (8 * stretch.sag / sag_margin);
        if (stretch.sag > 0) singularities_.push_back({stretch.from, curvature_radius / 2});
        return;
    }
    const auto [first, second] = stretch.halves();
    add(first, depth + 1);
    add(second, depth + 1);
}

// `bound` gives the function's least value on a chord. The function changes no faster than the distance does.
template <class Bound, class Function>
WallMinimum WallTrace::minimise(Bound bound, Function function) const {
    double ceiling = std::numeric_limits<double>::infinity();
    for (const Stretch& stretch : stretches_) ceiling = std::min(ceiling, bound(stretch) + stretch.sag);
    WallMinimum least{.value = std::numeric_limits<double>::infinity()};
    for (const Stretch& stretch : stretches_) {
        if (bound(stretch) - stretch.sag > std::min(ceiling, least.value)) continue;
        const auto along = [&](double s) { return function(stretch.contour->point(s)); };
        for (const Point point :
             {stretch.from, stretch.to, stretch.contour->point(golden_minimum(along, stretch.range))}) {
            if (function(point) < least.value) least = {point, function(point)};
        }
    }
    return least;
}

WallMinimum WallTrace::nearest(Point point) const {
    return minimise([&](const Stretch& stretch) { return distance_to_chord(point, stretch.from, stretch.to); },
                    [&](Point on_wall) { return length(on_wall - point); });
}

double WallTrace::rough_distance(Point point) const {
    double least = std::numeric_limits<double>::infinity();
    for (const Stretch& stretch : stretches_) {
        const double distance = distance_to_chord(point, stretch.from, stretch.to);
        if (distance < rough_sags * stretch.sag) return nearest(point).value;
        least = std::min(least, distance);
    }
    return least;
}

double WallTrace::singular_distance(Point point) const {
    double least = std::numeric_limits<double>::infinity();
    for (const Singularity& singularity : singularities_) {
        least = std::min(least, length(point - singularity.point) + singularity.depth);
    }
    return least;
}

WallMinimum WallTrace::lowest(Point up) const {
    return minimise([&](const Stretch& stretch) { return std::min(dot(up, stretch.from), dot(up, stretch.to)); },
                    [&](Point on_wall) { return dot(up, on_wall); });
}

// Branch and bound: a pair of stretches is halved until the chords are clearly apart, or stand for the walls.
std::optional<Point> WallTrace::contact(const WallTrace& other, const Placement& placement, double gap) const {
    std::vector<std::pair<Stretch, Stretch>> close;
    const auto keep_if_close = [&](const Stretch& own, const Stretch& theirs, Point from, Point to) {
        if (distance_between_chords(own.from, own.to, from, to) - own.sag - theirs.sag <= gap) {
            close.emplace_back(own, theirs);
        }
    };
    for (const Stretch& theirs : other.stretches_) {
        const Point from = placed_point(placement, theirs.from);
        const Point to = placed_point(placement, theirs.to);
        for (const Stretch& own : stretches_) keep_if_close(own, theirs, from, to);
    }
    while (!close.empty()) {
        const auto [own, theirs] = close.back();
        close.pop_back();
        const double own_length = length(own.to - own.from);
        const double their_length = length(theirs.to - theirs.from);
        if (std::max(own_length, their_length) <= gap) return own.from;
        const auto [first, second] = (own_length > their_length ? own : theirs).halves();
        for (const Stretch& half : {first, second}) {
            const Stretch& their_part = own_length > their_length ? theirs : half;
            keep_if_close(own_length > their_length ? half : own, their_part, placed_point(placement, their_part.from),
                          placed_point(placement, their_part.to));
        }
    }
    return {};
}

std::string describe_place(Point point, double size) {
    // Digits below this share of the size would only show the search's last step.
    constexpr double shown = 1e-4;
    const double step = std::pow(10, std::floor(std::log10(shown * size)));
    const auto rounded = [&](double value) { return step * std::round(value / step) + 0.0; };
    return fmt::format("({:.9g}, {:.9g})", rounded(point.x), rounded(point.y));
}

Placement relative_placement(const PlacedBody& body, const PlacedBody& frame) {
    return {frame.to_local(body.placement.centre), body.placement.rotation - frame.placement.rotation};
}

}  // namespace gemsem
