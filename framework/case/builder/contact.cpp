#include "case/builder/contact.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gemsem/direct_coupling.hpp"
#include "model/body_index.hpp"
#include "model/wall_trace.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

constexpr std::size_t most_clashes = 10;

struct TracedBody {
    const PlacedBody& placed;
    const WallTrace& trace;
};

/// What is wrong if a wall of `inner`, which meets none of `outer`, lies in its material.
std::optional<std::string> describe_nesting(const TracedBody& inner, const PlacedBody& outer) {
    for (const Point start : inner.trace.starts()) {
        const Point point = inner.placed.to_global(start);
        const Material::Kind kind = locate({&outer, 1}, point).material.kind;
        if (kind == Material::Kind::ambient) continue;
        const std::string place = fmt::format("{} lies inside {}, at {}", inner.placed.name, outer.name,
                                              describe_place(point, inner.placed.radius));
        if (kind == Material::Kind::solid) return place + ". That body is solid, so no wave could reach it; remove it";
        return place +
               ". That body is penetrable, and bodies may stand only in the outer fluid. For concentric cores, "
               "use the `layers` of a cylinder-array";
    }
    return {};
}

std::optional<std::string> describe_clash(const TracedBody& a, const TracedBody& b) {
    const double gap = no_gap * (a.placed.radius + b.placed.radius);
    if (const auto point = a.trace.contact(b.trace, relative_placement(b.placed, a.placed), gap)) {
        return fmt::format(
            "the walls of {} and {} cross or touch at {}; leave a gap between them, or make them one body",
            a.placed.name, b.placed.name, describe_place(a.placed.to_global(*point), a.placed.radius));
    }
    const auto& [smaller, larger] = a.placed.radius < b.placed.radius ? std::tie(a, b) : std::tie(b, a);
    if (auto nesting = describe_nesting(smaller, larger.placed)) return nesting;
    if (auto nesting = describe_nesting(larger, smaller.placed)) return nesting;
    for (const PlacedBody* placed : {&a.placed, &b.placed}) {
        if (call_plugin(placed->type, [&] { return placed->body->optional<CoupledSolvers>(); }) != nullptr) continue;
        return fmt::format(
            "the enclosing circles of {} and {} overlap or touch (centres {:g} apart, radii {:g} and {:g}). Such "
            "bodies are "
            "coupled directly, and the plugin '{}' lacks the interface {} for that",
            a.placed.name, b.placed.name, length(a.placed.placement.centre - b.placed.placement.centre),
            a.placed.radius, b.placed.radius, placed->type, CoupledSolvers::id);
    }
    return {};
}

}  // namespace

std::vector<Clash> find_clashes(std::span<const PlacedBody> bodies) {
    std::vector<std::optional<WallTrace>> traces(bodies.size());
    const auto traced = [&](Index b) {
        std::optional<WallTrace>& trace = traces[b];
        return TracedBody{bodies[b], trace ? *trace : trace.emplace(bodies[b])};
    };
    std::vector<Clash> clashes;
    for (const auto& [earlier, later] : BodyIndex(bodies).overlapping_pairs(1 + no_gap)) {
        if (auto message = describe_clash(traced(earlier), traced(later)))
            clashes.push_back({later, std::move(*message)});
        if (clashes.size() == most_clashes) break;
    }
    return clashes;
}

bool is_on_wall(const PlacedBody& placed, Point point) {
    return length(point - placed.placement.centre) <= 2 * placed.radius &&
           WallTrace(placed).nearest(placed.to_local(point)).value <= no_gap * placed.radius;
}

}  // namespace gemsem
