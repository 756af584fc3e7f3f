#include "gemsem/space_corners.hpp"

#include <algorithm>

#include "gemsem/host.hpp"

namespace gemsem {
namespace {

/// Parameters and turns that differ by less than this are equal but for rounding.
constexpr double parameter_rounding = 1e-12;

}  // namespace

std::span<const Corner> problem_corners(Index contour) {
    const auto* service = host_service<SpaceCorners>();
    return service != nullptr ? service->corners(contour) : std::span<const Corner>();
}

bool is_open_wall(std::span<const Corner> corners) {
    const auto has_tip_at = [&](double s) {
        return std::ranges::any_of(corners, [&](const Corner& corner) {
            return std::abs(corner.parameter - s) + std::abs(corner.turn - pi) < parameter_rounding;
        });
    };
    return has_tip_at(0) && has_tip_at(pi);
}

std::vector<Interval> smooth_stretches(std::span<const Corner> corners) {
    if (corners.empty()) return {{0, 2 * pi}};
    const bool is_open = is_open_wall(corners);
    std::vector<Interval> stretches;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        if (is_open && corners[i].parameter > pi - parameter_rounding) break;
        stretches.push_back(
            {corners[i].parameter, i + 1 < corners.size() ? corners[i + 1].parameter : corners[0].parameter + 2 * pi});
    }
    return stretches;
}

Point stretch_velocity(const Contour& contour, Interval stretch, double s) {
    const double margin = std::min(parameter_rounding, stretch.width() / 2);
    return contour.velocity(std::min(std::max(s, stretch.low + margin), stretch.high - margin));
}

}  // namespace gemsem
