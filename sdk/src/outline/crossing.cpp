// A stretch of a segment stays within |z''| width^2 / 8 of its chord. Two stretches are halved until their chords are
// farther apart than that, or until they touch. So no sampling can miss a crossing, or find one in a slender body.
#include "crossing.hpp"

#include <algorithm>

namespace gemsem::outline {
namespace {

/// Relative to the outline's size, the distance at which two of its walls touch: a hundred times their rounding.
constexpr double touching_distance = 1e-12;
/// A corner whose sides make a smaller angle is a cusp: near it, rounding cannot tell the two walls apart.
constexpr double least_corner_angle = 1e-3;

struct Stretch {
    const Segment* segment = nullptr;
    Interval range{-1, 1};

    Point start() const { return segment->point(range.low); }
    Point end() const { return segment->point(range.high); }
    double size() const { return segment->top_speed() * range.width(); }
    /// The acceleration is sampled, so it gets a margin of 2.
    double sag() const { return segment->top_acceleration() * range.width() * range.width() / 4; }
    std::array<Stretch, 2> halves() const {
        return {{{segment, {range.low, range.middle()}}, {segment, {range.middle(), range.high}}}};
    }
};

Point nearest_on_chord(Point point, Point start, Point end) {
    const Point along = end - start;
    return start + std::clamp(dot(point - start, along) / dot(along, along), 0.0, 1.0) * along;
}

struct Approach {
    double distance = 0;
    Point place;
};

Approach closest_approach(Point a, Point b, Point c, Point d) {
    const double side_of_a = cross(d - c, a - c);
    const double side_of_b = cross(d - c, b - c);
    Approach closest{length(a - c), a};
    if (side_of_a * side_of_b < 0) {
        // On chords of one line the signs are rounding, so the meeting point is measured like the ends.
        const Point meeting = a + (side_of_a / (side_of_a - side_of_b)) * (b - a);
        closest = {length(meeting - nearest_on_chord(meeting, c, d)), meeting};
    }
    for (const auto& [point, start, end] : {std::array{a, c, d}, {b, c, d}, {c, a, b}, {d, a, b}}) {
        const double distance = length(point - nearest_on_chord(point, start, end));
        if (distance < closest.distance) closest = {distance, point};
    }
    return closest;
}

/// The search between two segments, of which one may follow the other.
struct Search {
    bool second_follows = false;
    bool first_follows = false;
    double gap = 0;

    std::optional<Point> operator()(const Stretch& first, const Stretch& second) const {
        const bool share_joint = (second_follows && first.range.high == 1 && second.range.low == -1) ||
                                 (first_follows && second.range.high == 1 && first.range.low == -1);
        bool halve_first = first.size() > second.size();
        if (share_joint) {
            // Closer to their joint, even the sides of the sharpest corner are within the gap.
            if (std::max(first.size(), second.size()) < 4 * gap / least_corner_angle) return std::nullopt;
        } else {
            const Approach closest = closest_approach(first.start(), first.end(), second.start(), second.end());
            const double sag = first.sag() + second.sag();
            if (closest.distance > sag + gap) return std::nullopt;
            if (sag <= gap) return closest.place;
            halve_first = first.sag() > second.sag();
        }
        for (const Stretch& half : (halve_first ? first : second).halves()) {
            if (const auto place = halve_first ? (*this)(half, second) : (*this)(first, half)) return place;
        }
        return std::nullopt;
    }
};

}  // namespace

std::optional<Crossing> find_crossing(std::span<const Segment> segments, bool closed, double size) {
    const Index count = std::ssize(segments);
    for (Index s = 0; s + (closed ? 0 : 1) < count; ++s) {
        const Index next = (s + 1) % count;
        const double turn = angle_between(segments[s].velocity(1), segments[next].velocity(-1));
        if (std::abs(turn) > pi - least_corner_angle) {
            return Crossing{std::min(s, next), std::max(s, next), segments[s].end()};
        }
    }
    const double gap = touching_distance * size;
    for (Index first = 0; first < count; ++first) {
        for (Index second = first + 1; second < count; ++second) {
            const Point apart = segments[first].coefficients()[0] - segments[second].coefficients()[0];
            const double reach = 1.01 * (segments[first].extent() + segments[second].extent()) + gap;
            if (dot(apart, apart) > reach * reach) continue;
            const Search search{second == first + 1, closed && first == 0 && second == count - 1, gap};
            if (const auto place = search({&segments[first]}, {&segments[second]})) {
                return Crossing{first, second, *place};
            }
        }
    }
    return std::nullopt;
}

}  // namespace gemsem::outline
