// The one form in which the solver knows a wall: short polynomial curves that match the pieces to rounding.
#pragma once

#include <string>
#include <vector>

#include "gemsem/outline.hpp"

namespace gemsem::outline {

/// Relative to an outline's size, the distance at which two given points count as one.
inline constexpr double contact_gap = 1e-9;

constexpr double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}
/// The normal on the right of a direction, which points out of an anticlockwise outline.
constexpr Point right_normal(Point along) {
    return {along.y, -along.x};
}
inline Point unit(Point a) {
    return (1 / length(a)) * a;
}
/// The anticlockwise angle from one direction to another, in [-pi, pi].
inline double angle_between(Point from, Point to) {
    return std::atan2(cross(from, to), dot(from, to));
}
/// "(1, 2.5)"
std::string point_text(Point point);

/// z(x) = sum c_j x^j for x in [-1, 1]. It turns by a right angle at most, and its speed varies little.
class Segment {
public:
    /// The coefficients are corrected so that it meets the two ends.
    Segment(std::vector<Point> coefficients, Point start, Point end);

    /// Neighbours share their ends to the last bit.
    Point start() const { return start_; }
    Point end() const { return end_; }
    std::span<const Point> coefficients() const { return coefficients_; }
    bool is_straight() const { return coefficients_.size() == 2; }

    Point point(double x) const;
    Point velocity(double x) const;
    Point acceleration(double x) const;
    double curvature(double x) const;
    /// z(x + step) - z(x), to full relative accuracy however small the step is.
    Point chord(double x, double step) const;

    double top_speed() const { return top_speed_; }
    double top_acceleration() const { return top_acceleration_; }
    /// The largest |z''| / |z'|: the rate at which it turns or changes its speed.
    double bend() const { return bend_; }
    /// It lies within this distance of point(0).
    double extent() const { return top_speed_; }

    /// The step from x, within `steps`, to the point that is nearest to z(x) + offset.
    double nearest_step(double x, Point offset, Interval steps) const;

    Segment reversed() const;
    Segment with_ends(Point start, Point end) const;
    /// Its image under z -> linear(z - origin) + shift.
    Segment mapped(Point origin, const std::function<Point(Point)>& linear, Point shift = {}) const;

    struct Source {
        Index piece = 0;
        double share = 1;       ///< of the piece's parameter, times the piece's length
        bool is_image = false;  ///< whether it lies below the ground
    };
    Source source;

private:
    std::vector<Point> coefficients_;
    Point start_;
    Point end_;
    double top_speed_ = 0;
    double top_acceleration_ = 0;
    double bend_ = 0;
};

/// The segments of an outline, in order. Throws std::invalid_argument if it has a gap or a piece is not smooth.
std::vector<Segment> approximate(const BodyOutline& drawn);

}  // namespace gemsem::outline
