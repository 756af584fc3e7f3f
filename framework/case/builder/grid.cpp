// The grid on which snapshots, modes and harmonic fields are given.
#include <fmt/format.h>

#include <algorithm>

#include "case/builder/builder.hpp"
#include "case/limits.hpp"
#include "case/reader/numbers.hpp"

namespace gemsem {
namespace {

double longer_side(const Rectangle& box) {
    return std::max(box.x.width(), box.y.width());
}

/// The domain, or else the surroundings of the bodies and the source.
std::optional<Rectangle> natural_extent(const Case& problem) {
    if (problem.domain || problem.bodies.empty()) return problem.domain;
    Rectangle box = bounding_box(problem.bodies);
    for (const Incident& wave : problem.incident) {
        const auto* source = std::get_if<LineSource>(&wave.source);
        if (source == nullptr) continue;
        const auto [x, y] = source->position;
        box = {{std::min(box.x.low, x), std::max(box.x.high, x)}, {std::min(box.y.low, y), std::max(box.y.high, y)}};
    }
    const double margin = 0.75 * longer_side(box);
    const bool meets_ground = problem.ground && problem.ground->y < box.y.high;
    const double bottom = meets_ground ? std::max(box.y.low - margin, problem.ground->y) : box.y.low - margin;
    return Rectangle{{box.x.low - margin, box.x.high + margin}, {bottom, box.y.high + margin}};
}

/// Nothing if the case gives no clue to it.
std::optional<Rectangle> grid_extent(const Value& root, const Case& problem) {
    const auto x = root.get<Interval>("snapshots.x");
    const auto y = root.get<Interval>("snapshots.y");
    if (x && y) return Rectangle{*x, *y};
    // How far a pulse is to be followed is for the user to say.
    if (!problem.snapshot_times.empty() && !problem.domain) return std::nullopt;
    const std::optional<Rectangle> natural = natural_extent(problem);
    if (!natural) return std::nullopt;
    return Rectangle{x.value_or(natural->x), y.value_or(natural->y)};
}

/// The spacing shrinks a little where it does not divide a side.
Grid make_grid(const Rectangle& extent, double spacing) {
    const auto intervals = [&](Interval side) { return std::max(1.0, std::ceil(side.width() / spacing * (1 - 1e-9))); };
    const double across = intervals(extent.x);
    const double up = intervals(extent.y);
    if ((across + 1) * (up + 1) > limits::grid_points || std::max(across, up) >= limits::list_length) {
        throw InputError(
            fmt::format("a grid of {:g} by {:g} points is over the limit of {} in all and {} on a side; "
                        "give a larger spacing",
                        across + 1, up + 1, limits::grid_points, limits::list_length));
    }
    return {evenly_spaced(extent.x, std::lround(across)), evenly_spaced(extent.y, std::lround(up))};
}

bool is_faulty(const Value* value) {
    return value != nullptr && !value->sound;
}

}  // namespace

void build_grid(const Value& root, Case& problem, Reading& reading) {
    const bool asked = root.has("snapshots");
    const bool pictured =
        (problem.harmonic && problem.harmonic->fields) || (problem.resonances && problem.resonances->fields);
    if ((!asked && !pictured) || is_faulty(root.find("snapshots")) || is_faulty(root.find("domain"))) return;

    if (const std::optional<Rectangle> extent = grid_extent(root, problem)) {
        const double spacing =
            root.get<double>("snapshots.spacing").value_or(longer_side(*extent) / (asked ? 200 : 100));
        reading.attempt(root.place_of("snapshots.spacing"), [&] { problem.grid = make_grid(*extent, spacing); });
    } else if (!asked && !root.get_or_empty<bool>("harmonic.fields")) {
        if (problem.harmonic) problem.harmonic->fields = false;
    } else if (!reading.has_mistakes()) {
        reading.refuse(root.place_of(asked ? "snapshots" : "harmonic.fields"),
                       R"(the grid has no extent; give "x" and "y" in "snapshots", or a "domain")");
    }
}

}  // namespace gemsem
