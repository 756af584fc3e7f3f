#include "drawn_case.hpp"

#include <fmt/ranges.h>

namespace gemsem::test {

DrawnCase::DrawnCase(std::uint32_t seed) : dice(seed) {
    if (dice.chance(0.6)) {
        length_unit = dice.log_between(1e-4, 1e3);
        speed = dice.log_between(0.1, 5000);
        strength = dice.log_between(1e-6, 1e4);
    }
    if (dice.chance(0.3)) shift = dice.at_distance(1, 1000);
    tolerance = std::pow(10, -dice.between(2, 9));
    path = dice.chance(0.3) ? "real" : "";
}

std::string DrawnCase::place(Point point) const {
    return fmt::format("[{}, {}]", length_unit * (point.x + shift.x), length_unit * (point.y + shift.y));
}

bool DrawnCase::is_clear(Point point, double margin) const {
    return std::ranges::all_of(discs,
                               [&](const Disc& disc) { return length(point - disc.centre) > disc.radius + margin; });
}

void DrawnCase::add_exact_cylinder() {
    ExactCylinder& body = scene.cylinder.emplace(ExactCylinder{.centre = dice.at_distance(0.01, 1)});
    body.radius = dice.log_between(0.1, 1.2);
    body.wall = static_cast<ExactCylinder::Wall>(dice.below(3));
    std::string wall = body.wall == ExactCylinder::Wall::hard ? R"("wall": "hard")" : R"("wall": "soft")";
    if (body.wall == ExactCylinder::Wall::penetrable) {
        // A slower or a much lighter body has resonances that are too sharp for the plain sum of the series.
        body.index = dice.between(0.3, 1.15);
        body.density = dice.log_between(0.6, 3);
        wall = fmt::format(R"("material": {{"speed": {}, "density": {}}})", speed / body.index, body.density);
    }
    discs.push_back({body.centre, body.radius});
    scatterers.push_back(fmt::format(R"({{"type": "cylinder-array", "centres": [{}], "radius": {}, {}}})",
                                     place(body.centre), length_unit * body.radius, wall));
}

std::string DrawnCase::wall_keys() {
    const int kind = dice.below(path == "real" ? 3 : 4);
    if (kind < 2) return kind == 0 ? R"("wall": "hard")" : R"("wall": "soft")";
    if (kind == 3) return fmt::format(R"("impedance": {{"resistance": {}}})", speed * dice.log_between(0.2, 5));
    const double inner_speed = speed * dice.log_between(0.6, 3);
    return fmt::format(R"("material": {{"speed": {}, "density": {}}})", inner_speed, dice.log_between(0.1, 10));
}

void DrawnCase::add_bodies() {
    for (int tries = 1 + dice.below(3); tries > 0; --tries) {
        const Disc disc{dice.at_distance(0.05, 2), dice.log_between(0.2, 0.8)};
        if (!is_clear(disc.centre, 1.2 * disc.radius)) continue;
        discs.push_back(disc);
        const double size = length_unit * disc.radius;
        const std::string centre = place(disc.centre);
        const double turn = dice.between(0, 6);
        const double share = dice.between(0.3, 0.8);
        const int type = dice.below(8);
        if (type < 3) {
            scatterers.push_back(fmt::format(R"({{"type": "cylinder-array", "centres": [{}], "radius": {}, {}}})",
                                             centre, size, wall_keys()));
        } else if (type < 5) {
            scatterers.push_back(fmt::format(
                R"({{"type": "split-ring", "centre": {}, "radius": {}, "half_opening": {}, "orientation": {}}})",
                centre, size, dice.log_between(0.03, 2), turn));
        } else if (type == 5) {
            scatterers.push_back(fmt::format(
                R"j({{"type": "curve", "centre": {}, "rotation": {}, "x": "{}*cos(s)", "y": "{}*sin(s)", {}}})j",
                centre, turn, size, share * size, wall_keys()));
        } else {
            scatterers.push_back(fmt::format(
                R"({{"type": "{}", "centre": {}, "rotation": {}, "vertices": [[{}, 0], [0, {}], [{}, 0]], {}}})",
                type == 6 ? "polygon" : "screen", centre, turn, size, share * size, -size,
                type == 6 ? wall_keys() : R"("wall": "hard")"));
        }
    }
}

double DrawnCase::add_pulse(bool is_line_source) {
    ExactPulse pulse{
        .direction = dice.between(0, 2 * pi), .height = dice.log_between(0.1, 1), .width = dice.log_between(0.7, 3)};
    if (dice.chance(0.4)) pulse.carrier = dice.between(0, 5);
    pulse.time = 6.5 * pulse.width + (dice.chance(0.2) ? dice.log_between(1, 3000) : 0);
    while (is_line_source && !(pulse.source && is_clear(*pulse.source, 0.3))) {
        pulse.source = dice.at_distance(0.5, dice.chance(0.3) ? 2000 : 6);
    }
    // A second pulse comes at about the time of the first.
    const auto arrival = [](const ExactPulse& wave) { return wave.time + length(wave.source.value_or(Point{})); };
    if (!scene.pulses.empty()) pulse.time += std::max(arrival(scene.pulses.front()) - arrival(pulse), 0.0);
    scene.pulses.push_back(pulse);
    return arrival(pulse);
}

void DrawnCase::add_bump(double least_clearance) {
    ExactBump bump{
        .height = dice.log_between(0.1, 1), .width = dice.log_between(0.6, 1.5), .is_rate = dice.chance(0.4)};
    bump.centre = dice.at_distance(0.5, 2);
    while (!is_clear(bump.centre, least_clearance * bump.width)) bump.centre = 1.05 * bump.centre;
    scene.bumps.push_back(bump);
}

void DrawnCase::add_results(double arrival) {
    const double span = dice.log_between(3, 25);
    for (int j = 0; j < 8; ++j) times.push_back(std::max(arrival + span * (j - 3 + dice.between(0, 1)) / 5, 0.01 * j));
    while (probes.size() < 3) {
        const Point point = dice.at_distance(0.2, 7);
        if (scene.cylinder || is_clear(point, 0.02)) probes.push_back(point);
    }
    for (const ExactBump& bump : scene.bumps) probes.push_back(bump.centre + dice.at_distance(0.1, 1));
    if (!dice.chance(0.35)) return;
    const Point corner = dice.at_distance(0.5, 3);
    const double side = dice.between(1, 4);
    grid = {{corner.x - side, corner.x}, {corner.y - side, corner.y}};
}

std::string DrawnCase::incident_keys() const {
    std::vector<std::string> waves;
    for (const ExactPulse& pulse : scene.pulses) {
        std::string signal = fmt::format("{0}*(exp(-((T - {1})/{2})^2)*cos({3}*(T - {1})){4})", strength * pulse.height,
                                         pulse.time, pulse.width, pulse.carrier, later_signal);
        for (auto at = signal.find('T'); at != std::string::npos; at = signal.find('T')) {
            signal.replace(at, 1, fmt::format("(t*{})", speed / length_unit));
        }
        const std::string source =
            pulse.source
                ? fmt::format(R"("type": "line-source", "position": {})", place(*pulse.source))
                : fmt::format(R"("type": "plane-wave", "direction": {}, "through": {})", pulse.direction, place({}));
        waves.push_back(fmt::format(R"({{{}, "signal": "{}"}})", source, signal));
    }
    return waves.empty() ? "" : fmt::format(R"("incident": [{}], )", fmt::join(waves, ", "));
}

std::string DrawnCase::initial_keys() const {
    if (scene.bumps.empty()) return "";
    std::string potential = "0";
    std::string rate = "0";
    double reach = 0;
    for (const ExactBump& bump : scene.bumps) {
        const Point centre = length_unit * (bump.centre + shift);
        (bump.is_rate ? rate : potential) +=
            fmt::format(" + {}*exp(-((x - ({}))^2 + (y - ({}))^2)/{}^2)",
                        strength * bump.height * (bump.is_rate ? speed / length_unit : 1), centre.x, centre.y,
                        length_unit * bump.width);
        reach = std::max(reach, length(bump.centre) + 6 * bump.width);
    }
    return fmt::format(
        R"("initial": {{"potential": "{}", "rate": "{}"}}, "domain": {{"x": [{}, {}], "y": [{}, {}]}}, )", potential,
        rate, length_unit * (shift.x - reach), length_unit * (shift.x + reach), length_unit * (shift.y - reach),
        length_unit * (shift.y + reach));
}

std::string DrawnCase::keys() const {
    std::vector<std::string> points;
    points.reserve(probes.size());
    for (const Point probe : probes) points.push_back(place(probe));
    std::vector<double> seconds;
    seconds.reserve(times.size());
    for (const double time : times) seconds.push_back(time * length_unit / speed);
    std::string text =
        fmt::format(R"("medium": {{"speed": {}}}, "tolerance": {}, "scatterers": [{}], {}{}"gem": {{{}}}, )", speed,
                    tolerance, fmt::join(scatterers, ", "), incident_keys(), initial_keys(),
                    path.empty() ? "" : fmt::format(R"("path": "{}")", path));
    text += fmt::format(R"("probes": {{"points": [{}], "times": [{}]}})", fmt::join(points, ", "),
                        fmt::join(seconds, ", "));
    if (!grid) return text;
    const Point low = length_unit * (Point{grid->x.low, grid->y.low} + shift);
    const double side = length_unit * grid->x.width();
    return text + fmt::format(R"(, "snapshots": {{"times": [{}], "x": [{}, {}], "y": [{}, {}], "spacing": {}}})",
                              fmt::join(seconds, ", "), low.x, low.x + side, low.y, low.y + side, side / 2);
}

}  // namespace gemsem::test
