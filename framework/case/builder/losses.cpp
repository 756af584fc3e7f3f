#include "case/builder/losses.hpp"

#include <fmt/format.h>

#include "model/absorption.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// Resonances of a higher order than this, beyond those of a lossless body, are not worth a search.
constexpr double most_surface_orders = 300;

bool regions_meet(const Rectangle& a, const Rectangle& b) {
    return a.x.low <= b.x.high && b.x.low <= a.x.high && a.y.low <= b.y.high && b.y.low <= a.y.high;
}

/// A region of k, in terms of omega.
std::string region_text(const Rectangle& region, double speed) {
    const auto range = [&](std::string_view part, Interval values) {
        // Adding 0 turns -0 into 0.
        const double low = speed * values.low + 0.0;
        const double high = speed * values.high + 0.0;
        if (low == high) return fmt::format("{} omega = {:.6g}", part, low);
        if (std::isinf(low)) return fmt::format("{} omega <= {:.6g}", part, high);
        return fmt::format("{:.6g} <= {} omega <= {:.6g}", low, part, high);
    };
    return range("Re", region.x) + ", " + range("Im", region.y);
}

/// Whether a fluid that touches one of the body's contours differs from its limit at high frequency.
bool has_lossy_fluid(const PlacedBody& placed, const Losses& losses) {
    constexpr int samples = 16;
    constexpr double depth = 1e-7;  // of the radius: beyond rounding, and within any coat
    for (const Contour* contour : placed.body->contours()) {
        for (int j = 0; j < samples; ++j) {
            const double s = 2 * pi * (j + 0.5) / samples;
            const Point velocity = contour->velocity(s);
            const Point point =
                contour->point(s) + depth * placed.radius / length(velocity) * Point{-velocity.y, velocity.x};
            const Material material = placed.body->material(point);
            if (material.kind != Material::Kind::own_fluid) continue;
            const ComplexFluid fluid = losses.fluid(point, 1 / placed.radius);
            if (fluid.index != material.index || fluid.density != material.density) return true;
        }
    }
    return false;
}

std::string noncausal_fault(const PlacedBody& placed, const Losses& losses) {
    if (losses.noncausal_parameter().empty()) return "";
    return fmt::format(R"({} of {} is the same at every frequency, which no causal wall or fluid is. In time, give )"
                       R"(an impedance by "resistance", "mass" and "stiffness", and a lossy fluid by )"
                       R"("material.flow_resistivity" or "porous")",
                       losses.noncausal_parameter(), placed.name);
}

std::string window_fault(const PlacedBody& placed, const Losses& losses, const Case& problem) {
    const Rectangle window = wavenumber_window(problem);
    for (const Rectangle& region : losses.singular_regions()) {
        if (!regions_meet(region, window)) continue;
        return fmt::format(
            "the window meets {}, where {} has a branch cut or a pole of its material, or resonances without number; "
            "{}",
            region_text(region, problem.medium.speed), placed.name,
            region.x.high == 0 ? "let the window begin above Re omega = 0" : "search on either side of that place");
    }
    const double plain = std::hypot(window.x.high, window.y.low) * placed.body->largest_index();
    const double orders = (losses.resonant_wavenumber(window) - plain) * placed.radius;
    if (orders <= most_surface_orders) return "";
    std::string places;
    for (const Rectangle& region : losses.singular_regions()) {
        places += (places.empty() ? ", or keep it farther from " : " and ") + region_text(region, problem.medium.speed);
    }
    return fmt::format(
        "the window holds resonances of {} with some {:.0f} wavelengths around its wall, which is too "
        "many to resolve; make the window smaller{}",
        placed.name, orders, places);
}

/// The SEM's tail is an integral down the imaginary axis, as deep as the window.
std::string sem_fault(const PlacedBody& placed, const Losses& losses, const Case& problem) {
    if (has_lossy_fluid(placed, losses)) {
        return fmt::format(R"({} holds an absorbing fluid, whose slow decay is in none of the SEM's modes and not in )"
                           R"(its tail; use "gem" alone)",
                           placed.name);
    }
    const Rectangle tail{{0, 0}, {wavenumber_window(problem).y.low, 0}};
    for (const Rectangle& region : losses.singular_regions()) {
        if (!problem.sem->branch_cut || !regions_meet(region, tail)) continue;
        return fmt::format(R"(its tail would run through {}, where overdamped resonances of {} crowd; )"
                           R"({}use "gem" alone)",
                           region_text(region, problem.medium.speed), placed.name,
                           region.y.high < 0 ? "end the window above that depth, or " : "");
    }
    return "";
}

}  // namespace

void check_losses(const Value& root, const Case& problem, Reading& reading) {
    // Names the first body that has a fault. The copies in an array would only repeat it.
    const auto check = [&](std::string_view key, const auto& find_fault) {
        std::span<const double> last_shape;
        for (const PlacedBody& placed : problem.bodies) {
            const std::string fault = call_plugin(placed.type, [&] {
                const auto* losses = placed.body->optional<Losses>();
                const std::span<const double> shape = placed.body->shape();
                if (losses == nullptr || (!shape.empty() && std::ranges::equal(shape, last_shape)))
                    return std::string();
                last_shape = shape;
                return find_fault(placed, *losses);
            });
            if (fault.empty()) continue;
            reading.refuse(root.place_of(key), fault);
            return;
        }
    };
    if (problem.gem) check("gem", noncausal_fault);
    if (problem.sem) check("sem", noncausal_fault);
    if (!problem.resonances || !root.find("resonances")->sound) return;
    check("resonances",
          [&](const PlacedBody& body, const Losses& losses) { return window_fault(body, losses, problem); });
    if (!problem.sem) return;
    check("sem", [&](const PlacedBody& body, const Losses& losses) { return sem_fault(body, losses, problem); });
}

}  // namespace gemsem
