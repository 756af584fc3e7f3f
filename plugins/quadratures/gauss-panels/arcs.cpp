#include "arcs.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <stdexcept>

namespace gemsem::panels {
namespace {

using Function = std::function<double(double)>;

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
void find_turns(const Contour& contour, double Point::*axis, Interval range, std::vector<double>& turns) {
    const auto at = [&](int i) { return i == 4 ? range.high : range.low + range.width() * i / 4; };
    const Function speed = [&](double s) { return contour.velocity(s < 2 * pi ? s : 0).*axis; };
    std::array<double, 5> v{};
    for (int i = 0; i <= 4; ++i) v[i] = speed(at(i));
    double bend = 0;
    for (int i = 1; i < 4; ++i) bend = std::max(bend, std::abs(v[i - 1] - 2 * v[i] + v[i + 1]));
    const auto [least, most] = std::ranges::minmax(v);

    const bool is_clear = least > 4 * bend || most < -4 * bend || std::abs(v[4] - v[0]) > 16 * bend;
    if (is_clear || (most - least) * range.width() <= 8 * epsilon * length(contour.velocity(range.middle()))) {
        if ((v[0] < 0) != (v[4] < 0)) turns.push_back(sign_change(speed, range.low, range.high, v[0] < 0));
    } else if (std::isfinite(bend)) {
        for (int i = 0; i < 4; ++i) find_turns(contour, axis, {at(i), at(i + 1)}, turns);
    }
}

/// Ascending over one period, with the first repeated at the end.
std::vector<double> turning_points(const Contour& contour, double Point::*axis) {
    constexpr int sectors = 31;  // a prime, so as not to fall in step with a symmetry
    const auto edge = [](int i) { return i == sectors ? 2 * pi : 2 * pi * i / sectors; };
    std::vector<double> turns;
    for (int i = 0; i < sectors; ++i) find_turns(contour, axis, {edge(i), edge(i + 1)}, turns);
    if (turns.empty()) throw std::domain_error("a contour is not a closed curve");
    turns.push_back(turns.front() + 2 * pi);
    return turns;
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

Outline cut_into_arcs(const Contour& contour, Interval heights) {
    Outline outline;
    const std::vector<double> sides = turning_points(contour, &Point::x);
    for (std::size_t i = 1; i < sides.size(); ++i) outline.arcs.emplace_back(contour, sides[i - 1], sides[i]);

    const std::vector<double> crests = turning_points(contour, &Point::y);
    for (const double height : {heights.low, heights.high}) {
        const Function above = [&](double s) { return contour.point(s).y - height; };
        for (std::size_t i = 1; i < crests.size(); ++i) {
            const double start = above(crests[i - 1]);
            if ((start < 0) == (above(crests[i]) < 0)) continue;
            outline.crossings.push_back(contour.point(sign_change(above, crests[i - 1], crests[i], start < 0)).x);
        }
    }
    return outline;
}

}  // namespace gemsem::panels
