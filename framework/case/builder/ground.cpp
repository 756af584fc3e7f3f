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
    const Place& place = root.place_of("ground");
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

/// How far a function breaks the ground's condition: its value there or its vertical slope, over the largest anywhere.
double ground_mismatch(const SpaceFunction& function, const Rectangle& domain, const Ground& ground) {
    constexpr int count = 200;
    // The step of a one-sided difference of second order, relative to the domain's height.
    constexpr double relative_step = 1e-6;
    const double height = domain.y.high - ground.y;
    std::vector<Point> points;
    for (int j = 0; j < count; ++j) {
        for (int i = 0; i <= count; ++i) {
            const Point point{std::lerp(domain.x.low, domain.x.high, 1.0 * i / count), ground.y + height * j / count};
            for (const int steps : {0, 1, 2}) points.push_back(point + Point{0, steps * relative_step * height});
        }
    }
    std::vector<double> values(points.size());
    function(points, values);
    double largest = 0;
    double on_ground = 0;
    for (std::size_t i = 0; i < values.size(); i += 3) {
        const double size = std::abs(ground.soft ? values[i] : 4 * values[i + 1] - 3 * values[i] - values[i + 2]);
        largest = std::max(largest, size);
        if (points[i].y == ground.y) on_ground = std::max(on_ground, size);
    }
    // A function that does not vary with the height has slopes that are only rounding.
    const double rounding = 1e-10 * std::ranges::max(values, {}, [](double value) { return std::abs(value); });
    return on_ground > std::abs(rounding) ? on_ground / largest : 0;
}

void check_data_on_ground(const Value& root, const Case& problem, Reading& reading) {
    const Ground& ground = *problem.ground;
    if (!problem.initial || !problem.domain || !problem.domain->y.contains(ground.y) || reading.has_mistakes()) return;
    double mismatch = 0;
    for (const SpaceFunction& function : {problem.initial->potential, problem.initial->rate}) {
        if (function) mismatch = std::max(mismatch, ground_mismatch(function, *problem.domain, ground));
    }
    if (mismatch <= problem.tolerance) return;
    reading.warn(
        root.place_of("initial"),
        fmt::format("the data break the ground's condition: their {} on it is {:.1e} of the largest, so the "
                    "solution has a sharp front and converges slowly. Raise them, {} their mirror image, or set "
                    "gem.lowpass_frequency",
                    ground.soft ? "value" : "vertical slope", mismatch, ground.soft ? "subtract" : "add"));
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
    check_data_on_ground(root, problem, reading);
}

}  // namespace gemsem
