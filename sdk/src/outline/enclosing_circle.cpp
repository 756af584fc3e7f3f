// The centre is that of the least circle around samples of the wall (Welzl 1991). The radius then reaches the wall's
// farthest point.
#include "enclosing_circle.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <random>

namespace gemsem::outline {
namespace {

constexpr int curved_samples = 16;

bool holds(const Disc& disc, Point point) {
    return length(point - disc.centre) <= disc.radius * (1 + contact_gap);
}

Disc through(Point a, Point b, Point c) {
    const Point u = b - a;
    const Point v = c - a;
    const Point offset = (0.5 / cross(u, v)) * right_normal(dot(u, u) * v - dot(v, v) * u);
    return {a + offset, length(offset)};
}

/// Linear in time for points in random order.
Disc least_disc(std::vector<Point> points) {
    std::shuffle(points.begin(), points.end(), std::mt19937());
    Disc disc{points[0]};
    for (std::size_t i = 1; i < points.size(); ++i) {
        if (holds(disc, points[i])) continue;
        disc = {points[i]};
        for (std::size_t j = 0; j < i; ++j) {
            if (holds(disc, points[j])) continue;
            disc = {0.5 * (points[i] + points[j]), length(points[i] - points[j]) / 2};
            for (std::size_t l = 0; l < j; ++l) {
                if (!holds(disc, points[l])) disc = through(points[i], points[j], points[l]);
            }
        }
    }
    return disc;
}

double farthest_on(const Segment& segment, Point centre) {
    double farthest = std::max(length(segment.start() - centre), length(segment.end() - centre));
    if (segment.is_straight()) return farthest;
    const auto nearness = [&](double x) { return -length(segment.point(x) - centre); };
    constexpr int bits = 26;  // of the place, which gives twice as many of the distance
    constexpr double step = 0.5;
    for (int i = -2; i < 2; ++i) {
        const double least = boost::math::tools::brent_find_minima(nearness, i * step, (i + 1) * step, bits).second;
        farthest = std::max(farthest, -least);
    }
    return farthest;
}

}  // namespace

double farthest_distance(std::span<const Segment> segments, Point centre) {
    double farthest = 0;
    for (const Segment& segment : segments) farthest = std::max(farthest, farthest_on(segment, centre));
    return farthest;
}

Disc enclosing_disc(std::span<const Segment> segments) {
    // Relative to a point of the wall, the samples of a body far from the origin keep their digits.
    const Point origin = segments.front().start();
    std::vector<Point> samples{segments.back().end() - origin};
    for (const Segment& segment : segments) {
        const int count = segment.is_straight() ? 1 : curved_samples;
        for (int i = 0; i < count; ++i)
            samples.push_back(segment.start() - origin + segment.chord(-1, 2.0 * i / count));
    }
    const Point centre = origin + least_disc(std::move(samples)).centre;
    return {centre, farthest_distance(segments, centre)};
}

}  // namespace gemsem::outline
