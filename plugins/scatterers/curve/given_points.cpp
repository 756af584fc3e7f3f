#include "given_points.hpp"

#include <algorithm>
#include <cstdio>
#include <limits>
#include <string>

#include "gemsem/host.hpp"

namespace curve {
namespace {

constexpr std::size_t least_points = 5;
constexpr std::size_t most_points = 20'000;
/// Relative to the longest step, the distance at which a point repeats the one before.
constexpr double repeat_distance = 1e-6;
/// A corner turns by more than this, while its two neighbours together turn by less than a share of that.
constexpr double corner_turn = 0.3;
constexpr double neighbours_share = 0.03;
/// Relative to the radius. A circle through 23 points or more stays within it.
constexpr double largest_departure = 0.01;

std::string number_text(double value, int digits) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.*g", digits, value);
    return text.data();
}

std::string text_of(Point point, int digits = 6) {
    return "[" + number_text(point.x, digits) + ", " + number_text(point.y, digits) + "]";
}

std::vector<Point> without_repeats(std::span<const Point> given) {
    double step = 0;
    for (std::size_t j = 1; j < given.size(); ++j) step = std::max(step, length(given[j] - given[j - 1]));
    const auto same = [&](Point a, Point b) { return length(a - b) <= repeat_distance * step; };
    std::vector<Point> points(given.begin(), given.end());
    points.erase(std::unique(points.begin(), points.end(), same), points.end());
    if (points.size() > 1 && same(points.front(), points.back())) points.pop_back();
    return points;
}

/// The point nearest to each place. A place halfway between two neighbours, as on a blunt trailing edge, marks both.
std::vector<Index> read_corners(const Arguments& arguments, std::span<const Point> points) {
    if (!arguments.has("corners")) return {};
    constexpr double equally_near = 1.2;
    const Index count = std::ssize(points);
    std::vector<Index> corners;
    for (const Point place : arguments.points("corners")) {
        const auto distance = [&](Point point) { return length(point - place); };
        const Index nearest = std::ranges::min_element(points, {}, distance) - points.begin();
        double step = 0;
        corners.push_back(nearest);
        for (const Index neighbour : {(nearest + 1) % count, (nearest + count - 1) % count}) {
            step = std::max(step, length(points[neighbour] - points[nearest]));
            const Point middle = 0.5 * (points[neighbour] + points[nearest]);
            const bool is_between = distance(middle) < distance(points[nearest]) / 2;
            if (is_between && distance(points[neighbour]) < equally_near * distance(points[nearest]))
                corners.push_back(neighbour);
        }
        if (distance(points[nearest]) > step) {
            arguments.reject("corners",
                             text_of(place) + " is not one of the points; the nearest is " + text_of(points[nearest]));
        }
    }
    std::ranges::sort(corners);
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    return corners;
}

/// A sharp turn between two nearly straight stretches, which a smooth curve would bulge around.
void refuse_unlisted_corner(const Arguments& arguments, const GivenPoints& given) {
    const Index count = std::ssize(given.points);
    const auto at = [&](Index j) { return to_complex(given.points[(j + count) % count]); };
    const auto turn = [&](Index j) { return std::abs(std::arg((at(j + 1) - at(j)) / (at(j) - at(j - 1)))); };
    const auto is_listed = [&](Index j) { return std::ranges::binary_search(given.corners, (j + count) % count); };
    for (Index j = 0; j < count; ++j) {
        if (is_listed(j) || turn(j) <= corner_turn) continue;
        // Two corners may be neighbours, as on a blunt trailing edge.
        const double step = std::abs(at(j + 1) - at(j));
        const bool is_blunt =
            turn(j + 1) > corner_turn && step < std::abs(at(j + 2) - at(j + 1)) + std::abs(at(j) - at(j - 1));
        const bool is_single = turn(j - 1) + turn(j + 1) < neighbours_share * turn(j);
        const bool is_double =
            is_blunt && turn(j) + turn(j + 1) > 0.75 * pi && turn(j - 1) + turn(j + 2) < neighbours_share * turn(j);
        if (!is_single && !is_double) continue;
        const std::string places = text_of(given.points[j]) + (is_single ? "" : ", " + text_of(to_point(at(j + 1))));
        std::string reason = "they make a corner at " + places;
        reason += "; keep it sharp with \"corners\": [" + places;
        reason += "], or use the type polygon for straight sides";
        arguments.reject("points", reason);
    }
}

struct Departure {
    double distance = 0;
    Point place;
};

/// The point of one list that is farthest from the closed polygon of the other.
Departure farthest_from(std::span<const Point> polygon, std::span<const Point> points) {
    Departure farthest;
    for (const Point point : points) {
        double least = std::numeric_limits<double>::infinity();
        Point start = polygon.back();
        for (std::size_t j = 0; j < polygon.size() && least > farthest.distance; start = polygon[j++]) {
            const Point side = polygon[j] - start;
            const double along = std::clamp(dot(point - start, side) / dot(side, side), 0.0, 1.0);
            least = std::min(least, length(point - start - along * side));
        }
        if (least > farthest.distance) farthest = {least, point};
    }
    return farthest;
}

}  // namespace

GivenPoints read_points(const Arguments& arguments) {
    if (arguments.has("x") || arguments.has("y")) arguments.reject("points", "give either points or x and y, not both");
    GivenPoints given{without_repeats(arguments.points("points")), {}};
    if (given.points.size() < least_points) {
        arguments.reject("points",
                         "a curve needs at least 5 different points; for straight sides use the type polygon");
    }
    if (given.points.size() > most_points)
        arguments.reject("points", "a curve takes at most 20000 points; thin them out");
    given.corners = read_corners(arguments, given.points);
    refuse_unlisted_corner(arguments, given);
    return given;
}

void warn_of_departure(const Body& body, Point origin, std::span<const Point> points) {
    constexpr int sample_count = 1000;
    std::vector<Point> samples;
    samples.reserve(sample_count);
    for (int j = 0; j < sample_count; ++j)
        samples.push_back(body.contours()[0]->point(2 * pi * j / sample_count) - origin);
    const Departure departure =
        std::ranges::max(farthest_from(points, samples), farthest_from(samples, points), {}, &Departure::distance);
    if (departure.distance <= largest_departure * body.radius()) return;
    warn_about_argument("points", "the smooth curve through them departs from their polygon by " +
                                      number_text(departure.distance, 2) + " (" +
                                      number_text(std::round(100 * departure.distance / body.radius()), 3) +
                                      "% of its radius) near " + text_of(departure.place, 3) +
                                      ". For straight sides use the type polygon; otherwise give more points, or list "
                                      "the sharp ones in corners.");
}

}  // namespace curve
