#include "segment.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "gemsem/assert.hpp"

namespace gemsem::outline {

std::string point_text(Point point) {
    // A coordinate that is only the rounding of the other one reads as 0.
    const auto cleaned = [&](double value) { return std::abs(value) < 1e-9 * length(point) ? 0.0 : value + 0.0; };
    std::array<char, 64> text{};
    std::snprintf(text.data(), text.size(), "(%.6g, %.6g)", cleaned(point.x), cleaned(point.y));
    return text.data();
}

Segment::Segment(std::vector<Point> coefficients, Point start, Point end)
    : coefficients_(std::move(coefficients)), start_(start), end_(end) {
    GEMSEM_ASSERT(coefficients_.size() >= 2);
    const Point start_miss = start - point(-1);
    const Point end_miss = end - point(1);
    coefficients_[0] = coefficients_[0] + 0.5 * (end_miss + start_miss);
    coefficients_[1] = is_straight() ? 0.5 * (end - start) : coefficients_[1] + 0.5 * (end_miss - start_miss);

    constexpr int samples = 16;
    for (int i = 0; i <= samples; ++i) {
        const double x = 2.0 * i / samples - 1;
        const double speed = length(velocity(x));
        const double change = length(acceleration(x));
        top_speed_ = std::max(top_speed_, speed);
        top_acceleration_ = std::max(top_acceleration_, change);
        // Where a formula's speed falls to zero the ratio is infinite, though the wall is harmless.
        constexpr double highest_bend = 10;
        bend_ = std::max(bend_, change < highest_bend * speed ? change / speed : highest_bend);
    }
}

Point Segment::point(double x) const {
    Point sum;
    for (std::size_t j = coefficients_.size(); j-- > 0;) sum = x * sum + coefficients_[j];
    return sum;
}

Point Segment::velocity(double x) const {
    Point sum;
    for (std::size_t j = coefficients_.size(); j-- > 1;) sum = x * sum + static_cast<double>(j) * coefficients_[j];
    return sum;
}

Point Segment::acceleration(double x) const {
    Point sum;
    for (std::size_t j = coefficients_.size(); j-- > 2;) {
        sum = x * sum + static_cast<double>(j * (j - 1)) * coefficients_[j];
    }
    return sum;
}

double Segment::curvature(double x) const {
    return cross(velocity(x), acceleration(x)) / std::pow(length(velocity(x)), 3);
}

// Horner's rule for the divided difference of z between x and x + step.
Point Segment::chord(double x, double step) const {
    Point value;
    Point difference;
    for (std::size_t j = coefficients_.size(); j-- > 1;) {
        value = x * value + coefficients_[j];
        difference = (x + step) * difference + value;
    }
    return step * difference;
}

double Segment::nearest_step(double x, Point offset, Interval steps) const {
    const Point first = chord(x, steps.low);
    const Point across = chord(x, steps.high) - first;
    const double fraction = std::clamp(dot(offset - first, across) / dot(across, across), 0.0, 1.0);
    double step = std::lerp(steps.low, steps.high, fraction);
    // Newton's method. Near a centre of curvature the distance is flat, and a floor under its second derivative keeps
    // the steps short.
    constexpr int most_iterations = 20;
    constexpr double settled = 1e-9;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        const Point miss = offset - chord(x, step);
        const Point along = velocity(x + step);
        const double second = std::max(dot(along, along) - dot(miss, acceleration(x + step)), dot(along, along) / 4);
        if (!(second > 0)) break;
        const double next = std::clamp(step + dot(miss, along) / second, steps.low, steps.high);
        const double change = std::abs(next - step);
        step = next;
        if (change <= settled * steps.width()) break;
    }
    return step;
}

Segment Segment::reversed() const {
    std::vector<Point> flipped = coefficients_;
    for (std::size_t j = 1; j < flipped.size(); j += 2) flipped[j] = -1 * flipped[j];
    Segment result(std::move(flipped), end_, start_);
    result.source = source;
    return result;
}

Segment Segment::with_ends(Point start, Point end) const {
    Segment result(coefficients_, start, end);
    result.source = source;
    return result;
}

Segment Segment::mapped(Point origin, const std::function<Point(Point)>& linear, Point shift) const {
    const auto moved = [&](Point position) { return linear(position - origin) + shift; };
    std::vector<Point> images{moved(coefficients_[0])};
    for (std::size_t j = 1; j < coefficients_.size(); ++j) images.push_back(linear(coefficients_[j]));
    Segment result(std::move(images), moved(start_), moved(end_));
    result.source = source;
    return result;
}

}  // namespace gemsem::outline
