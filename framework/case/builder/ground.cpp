// The ground, and all that must stay above it.
#include "model/ground.hpp"

#include <fmt/format.h>

#include "case/builder/builder.hpp"
#include "case/builder/contact.hpp"

namespace gemsem {
namespace {

/// A direction within this angle of the ground lies along it.
constexpr double grazing_angle = 1e-12;

void check_bodies_above(const Value& root, const Case& problem, Reading& reading) {
    const Place place = root.place_of("ground");
    std::vector<GroundedBody> bodies;
    for (const PlacedBody& placed : problem.bodies) {
        if (!reading.attempt(place, [&] { bodies.push_back(grounded(placed, *problem.ground)); })) return;
    }
    // A plugin without direct coupling must keep clear of the images too.
    if (reading.has_mistakes()) return;
    for (const Clash& clash : find_clashes(with_images(bodies, *problem.ground))) reading.refuse(place, clash.message);
}

void check_waves_above(const Value& root, const Ground& ground, Reading& reading) {
    for (const Value& wave : incident_values(root)) {
        const std::optional<Point> position = wave.get<Point>("position");
        const std::optional<double> direction = wave.get<double>("direction");
        if (position && is_below(ground, *position, std::abs(position->x))) {
            reading.refuse(wave.place_of("position"),
                           fmt::format("the line source at ({}, {}) is below the ground at y = {}; raise it",
                                       position->x, position->y, ground.y));
        } else if (ground.soft && position && position->y <= ground.y) {
            reading.refuse(wave.place_of("position"),
                           "a line source on a soft ground is cancelled by its image; raise it");
        } else if (ground.soft && !position && direction && std::abs(std::sin(*direction)) < grazing_angle) {
            reading.refuse(
                wave.place_of("direction"),
                "a plane wave along a soft ground is cancelled by its reflection; give a direction between -pi and 0");
        }
    }
}

void check_results_above(const Value& root, const Case& problem, Reading& reading) {
    const Ground& ground = *problem.ground;
    const auto is_buried = [&](Point point) { return is_below(ground, point, std::abs(point.x) + std::abs(point.y)); };
    if (const auto probe = std::ranges::find_if(problem.probes.points, is_buried);
        probe != problem.probes.points.end()) {
        reading.refuse(
            root.place_of("probes.points"),
            fmt::format("the probe at ({}, {}) is below the ground at y = {}; raise it", probe->x, probe->y, ground.y));
    }
    if (problem.domain && problem.domain->y.high <= ground.y) {
        reading.refuse(root.place_of("domain"), fmt::format("it lies below the ground at y = {}; raise it", ground.y));
    }
    if (!problem.grid.y.empty() && problem.grid.y.back() <= ground.y) {
        reading.refuse(root.place_of("snapshots"),
                       fmt::format("the grid lies below the ground at y = {}; raise it", ground.y));
    }
    if (!problem.harmonic) return;
    const std::vector<double>& angles = problem.harmonic->far_field;
    const auto points_down = [](double theta) { return std::sin(theta) < -grazing_angle; };
    if (const auto theta = std::ranges::find_if(angles, points_down); theta != angles.end()) {
        reading.refuse(root.place_of("harmonic.far_field"),
                       fmt::format("the angle {:g} points below the ground; give angles from 0 to pi", *theta));
    }
}

}  // namespace

std::optional<Ground> build_ground(const Value& root) {
    const Value* ground = root.find("ground");
    if (ground == nullptr || !ground->sound) return {};
    return Ground{ground->get_or_empty<double>("y"), ground->get_or_empty<std::string>("wall") == "soft"};
}

void check_ground(const Value& root, const Case& problem, Reading& reading) {
    if (!problem.ground) return;
    check_bodies_above(root, problem, reading);
    check_waves_above(root, *problem.ground, reading);
    check_results_above(root, problem, reading);
}

}  // namespace gemsem
