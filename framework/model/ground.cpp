#include "model/ground.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "gemsem/assert.hpp"
#include "gemsem/corners.hpp"
#include "gemsem/standing.hpp"
#include "model/mirrored_body.hpp"
#include "model/wall_trace.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// Relative to the coordinates, a height that is only rounding.
constexpr double rounding_of_heights = 1e-14;

/// Only its solver can tell the force above the ground from that on the image.
void require_wall_force(const Body& body, std::string_view type) {
    constexpr double rough_tolerance = 1e-2;
    const double wavenumber = 1 / body.radius();
    const Resolution resolution{wavenumber, rough_tolerance, body.order(wavenumber, rough_tolerance), {}};
    const std::unique_ptr<const Solver> solver(body.make_solver(resolution));
    if (!solver || solver->optional<WallForce>() == nullptr) {
        blame_plugin(type, fmt::format("joined a body to its image, but its solver lacks {}", WallForce::id));
    }
}

PlacedBody joined_to_image(const PlacedBody& placed, const GroundLine& line, Point contact) {
    const std::string touches =
        fmt::format("{} touches the ground at {}", placed.name, describe_place(contact, placed.radius));
    const auto* standing = call_plugin(placed.type, [&] { return placed.body->optional<StandingBody>(); });
    if (standing == nullptr) {
        throw InputError(
            fmt::format("{}, and the plugin '{}' lacks the interface {} by which a body stands on it; "
                        "lift it clear, or draw it as a polygon or a screen",
                        touches, placed.type, StandingBody::id));
    }
    std::string reason;
    PlacedBody joined = placed;
    call_plugin(placed.type, [&] {
        try {
            // The deleter holds the first body, which must outlive this one.
            joined.body = {standing->join_image(line), [first = placed.body](const Body* body) { delete body; }};
        } catch (const std::invalid_argument& refusal) {
            reason = refusal.what();
            return;
        }
        if (!joined.body) blame_plugin(placed.type, "joined no body to its image");
        const Placement own = joined.body->placement();
        joined.placement = {placed.to_global(own.centre), placed.placement.rotation + own.rotation};
        joined.radius = joined.body->radius();
        require_wall_force(*joined.body, placed.type);
    });
    if (!reason.empty()) throw InputError(fmt::format("{}, but cannot stand on it: {}", touches, reason));
    return joined;
}

Incident reflected(Incident wave, const Ground& ground) {
    wave.amplitude *= parity(ground);
    if (auto* plane = std::get_if<PlaneWave>(&wave.source)) {
        *plane = {-plane->direction, mirror_image(ground, plane->through)};
    } else {
        wave.source = LineSource{mirror_image(ground, std::get<LineSource>(wave.source).position)};
    }
    return wave;
}

/// The function is asked above the ground only. Between the domain and its image there are no data.
SpaceFunction extended(const SpaceFunction& function, const Ground& ground, double lowest) {
    if (!function) return {};
    return [=](std::span<const Point> points, std::span<double> values) {
        std::vector<Point> above;
        for (const Point point : points)
            above.push_back({point.x, std::max({point.y, 2 * ground.y - point.y, lowest})});
        function(above, values);
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (points[i].y < ground.y) values[i] *= parity(ground);
            if (std::max(points[i].y, 2 * ground.y - points[i].y) < lowest) values[i] = 0;
        }
    };
}

}  // namespace

bool is_below(const Ground& ground, Point point, double scale) {
    return point.y < ground.y - rounding_of_heights * (std::abs(ground.y) + scale);
}

GroundedBody grounded(const PlacedBody& placed, const Ground& ground) {
    const double tolerance = no_gap * placed.radius + rounding_of_heights * std::abs(ground.y);
    const Point centre = placed.placement.centre;
    if (centre.y - placed.radius > ground.y + tolerance) return {placed};
    const GroundLine line{placed.to_local({centre.x, ground.y}), rotated({0, 1}, -placed.placement.rotation),
                          tolerance};
    const Point lowest = WallTrace(placed).lowest(line.up).point;
    if (line.height(lowest) > tolerance) return {placed};
    if (line.height(lowest) < -tolerance) {
        throw InputError(fmt::format(
            "{} reaches {:.3g} below the ground at y = {}, at {}; raise it, or cut it off there", placed.name,
            -line.height(lowest), ground.y, describe_place(placed.to_global(lowest), placed.radius)));
    }
    return {joined_to_image(placed, line, placed.to_global(lowest)), true};
}

std::vector<PlacedBody> with_images(std::span<const GroundedBody> bodies, const Ground& ground) {
    std::vector<PlacedBody> all;
    for (const GroundedBody& one : bodies) all.push_back(one.body);
    for (const GroundedBody& one : bodies) {
        if (one.joined) continue;
        const PlacedBody& placed = one.body;
        all.push_back({call_plugin(placed.type, [&] { return mirrored_body(placed.body); }),
                       {mirror_image(ground, placed.placement.centre), -placed.placement.rotation},
                       placed.radius,
                       placed.type,
                       fmt::format("the image of {} in the ground", placed.name)});
    }
    return all;
}

Case unfolded(const Case& problem) {
    GEMSEM_ASSERT(problem.ground.has_value());
    const Ground ground = *problem.ground;
    Case whole = problem;
    std::vector<GroundedBody> bodies;
    bodies.reserve(problem.bodies.size());
    for (const PlacedBody& placed : problem.bodies) bodies.push_back(grounded(placed, ground));
    whole.bodies = with_images(bodies, ground);
    for (const Incident& wave : problem.incident) whole.incident.push_back(reflected(wave, ground));
    if (problem.domain) whole.domain->y.low = 2 * ground.y - problem.domain->y.high;
    if (problem.initial && problem.domain) {
        const double lowest = problem.domain->y.low;
        whole.initial = {extended(problem.initial->potential, ground, lowest),
                         extended(problem.initial->rate, ground, lowest)};
    }
    return whole;
}

}  // namespace gemsem
