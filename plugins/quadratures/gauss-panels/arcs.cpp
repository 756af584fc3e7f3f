#include "arcs.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <stdexcept>

#include "gemsem/space_corners.hpp"

namespace gemsem::panels {
namespace {

using Function = std::function<double(double)>;
using Velocity = std::function<Point(double)>;

/// Where f passes from below 0 to not below it, or back. Rounding may leave it on one side at both ends.
double sign_change(const Function& f, double low, double high, bool starts_negative) {
    while (high - low > 8 * pi * epsilon) {
        const double middle = (low + high) / 2;
        ((f(middle) < 0) == starts_negative ? low : high) = middle;
    }
    return (low + high) / 2;
}

/// Appends the parameters at which a coordinate turns back. A range is quartered until the coordinate's velocity is
/// too straight on it to hide a pair of zeros, or until a dent would be lost in rounding.
void find_turns(const Velocity& velocity, double Point::*axis, Interval range, std::vector<double>& turns) {
    const auto at = [&](int i) { return i == 4 ? range.high : range.low + range.width() * i / 4; };
    const Function speed = [&](double s) { return velocity(s).*axis; };
    std::array<double, 5> v{};
    for (int i = 0; i <= 4; ++i) v[i] = speed(at(i));
    double bend = 0;
    for (int i = 1; i < 4; ++i) bend = std::max(bend, std::abs(v[i - 1] - 2 * v[i] + v[i + 1]));
    const auto [least, most] = std::ranges::minmax(v);

    const bool is_clear = least > 4 * bend || most < -4 * bend || std::abs(v[4] - v[0]) > 16 * bend;
    if (is_clear || (most - least) * range.width() <= 8 * epsilon * length(velocity(range.middle()))) {
        if ((v[0] < 0) != (v[4] < 0)) turns.push_back(sign_change(speed, range.low, range.high, v[0] < 0));
    } else if (std::isfinite(bend)) {
        for (int i = 0; i < 4; ++i) find_turns(velocity, axis, {at(i), at(i + 1)}, turns);
    }
}

/// The parameters that cut a stretch into parts on which a coordinate is monotonic, ascending from end to end. A whole
/// smooth contour has no ends, so its list runs from its first turn to the same one a period later.
std::vector<double> turning_points(const Contour& contour, Interval stretch, bool is_periodic, double Point::*axis) {
    constexpr int sectors_per_period = 31;  // a prime, so as not to fall in step with a symmetry
    const int sectors = static_cast<int>(std::ceil(sectors_per_period * (stretch.width() / (2 * pi))));
    const auto edge = [&](int i) { return i == sectors ? stretch.high : stretch.low + stretch.width() * i / sectors; };
    const Velocity velocity = [&](double s) {
        return is_periodic ? contour.velocity(s < 2 * pi ? s : 0) : stretch_velocity(contour, stretch, s);
    };
    std::vector<double> turns;
    for (int i = 0; i < sectors; ++i) find_turns(velocity, axis, {edge(i), edge(i + 1)}, turns);
    if (is_periodic) {
        if (turns.empty()) throw std::domain_error("a contour is not a closed curve");
        turns.push_back(turns.front() + 2 * pi);
        return turns;
    }
    // A stretch may end on a tangent. The sliver beyond the turn that rounding then finds has no width.
    constexpr double sliver = 1e-8;
    std::erase_if(turns,
                  [&](double s) { return std::min(s - stretch.low, stretch.high - s) < sliver * stretch.width(); });
    turns.insert(turns.begin(), stretch.low);
    turns.push_back(stretch.high);
    return turns;
}

/// Whether a coordinate is constant on a stretch, but for the rounding in a contour that was fitted.
bool is_level(const Contour& contour, Interval stretch, double Point::*axis) {
    constexpr double slope_rounding = 1e-12;
    return std::ranges::all_of(std::array{0.0, 0.137, 0.41, 0.59, 0.83, 1.0}, [&](double fraction) {
        const Point velocity = stretch_velocity(contour, stretch, stretch.low + fraction * stretch.width());
        return std::abs(velocity.*axis) <= slope_rounding * length(velocity);
    });
}

void add_height_crossings(const Contour& contour, std::span<const double> crests, double height,
                          std::vector<double>& found) {
    const Function above = [&](double s) { return contour.point(s).y - height; };
    for (std::size_t i = 1; i < crests.size(); ++i) {
        const double start = above(crests[i - 1]);
        if ((start < 0) == (above(crests[i]) < 0)) continue;
        found.push_back(contour.point(sign_change(above, crests[i - 1], crests[i], start < 0)).x);
    }
}

}  // namespace

Arc::Arc(const Contour& contour, double from, double to)
    : contour_(&contour), left_(from), right_(to), x_{contour.point(from).x, contour.point(to).x} {
    if (x_.width() < 0) {
        std::swap(left_, right_);
        std::swap(x_.low, x_.high);
    }
}

double Arc::y(double x) const {
    if (x <= x_.low) return contour_->point(left_).y;
    if (x >= x_.high) return contour_->point(right_).y;
    // Newton's method within a bracket, from a guess that is exact for an ellipse.
    double left = left_;
    double right = right_;
    double s = left + (right - left) * std::acos(std::clamp(2 * (x_.middle() - x) / x_.width(), -1.0, 1.0)) / pi;
    for (int iteration = 0;; ++iteration) {
        const Point point = contour_->point(s);
        const double miss = point.x - x;
        if (std::abs(miss) <= 4 * epsilon * magnitude(x_) || std::abs(right - left) <= 16 * pi * epsilon) {
            return point.y;
        }
        (miss < 0 ? left : right) = s;
        const Point velocity = contour_->velocity(s);
        const double step = -miss / velocity.x;
        if (std::abs(step) < 1e-10) return point.y + step * velocity.y;
        s += step;
        if (iteration > 20 || !((s - left) * (s - right) < 0)) s = (left + right) / 2;
    }
}

Outline cut_into_arcs(const Contour& contour, std::span<const Corner> corners, Interval heights) {
    Outline outline;
    for (const Interval stretch : smooth_stretches(corners)) {
        if (is_level(contour, stretch, &Point::x)) {
            const Point start = contour.point(stretch.low);
            const double end = contour.point(stretch.high).y;
            outline.uprights.push_back({start.x, {std::min(start.y, end), std::max(start.y, end)}});
            continue;
        }
        const std::vector<double> sides = turning_points(contour, stretch, corners.empty(), &Point::x);
        for (std::size_t i = 1; i < sides.size(); ++i) outline.arcs.emplace_back(contour, sides[i - 1], sides[i]);
        if (is_level(contour, stretch, &Point::y)) continue;
        const std::vector<double> crests = turning_points(contour, stretch, corners.empty(), &Point::y);
        add_height_crossings(contour, crests, heights.low, outline.crossings);
        add_height_crossings(contour, crests, heights.high, outline.crossings);
    }
    return outline;
}

std::vector<double> crossings(const Arc& one, const Arc& other) {
    const Interval shared{std::max(one.x().low, other.x().low), std::min(one.x().high, other.x().high)};
    if (shared.width() <= 0) return {};
    // In this angle, the samples crowd towards the ends, where an arc may be steep.
    constexpr int samples = 64;
    const auto x_at = [&](double u) { return shared.middle() - shared.width() / 2 * std::cos(u); };
    const Function gap = [&](double u) { return one.y(x_at(u)) - other.y(x_at(u)); };
    std::vector<double> found;
    bool was_below = gap(0) < 0;
    for (int i = 1; i <= samples; ++i) {
        if ((gap(pi * i / samples) < 0) == was_below) continue;
        found.push_back(x_at(sign_change(gap, pi * (i - 1) / samples, pi * i / samples, was_below)));
        was_below = !was_below;
    }
    return found;
}

}  // namespace gemsem::panels
