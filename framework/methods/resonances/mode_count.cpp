// By Weyl's law a fluid area A of index n has A n^2 k^2 / (4 pi) modes below the wavenumber k. How sharp they are
// follows from how long a ray stays in that area.
#include "methods/resonances/mode_count.hpp"

#include <bitset>

#include "support/plugin_call.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// A mode is sharp if its rays survive so many reflections.
constexpr int sharp_reflections = 3;
/// About this share of what one of several bodies reflects meets another.
constexpr double confinement_between_bodies = 0.4;
/// So many bodies stand for all.
constexpr Index most_examined_bodies = 32;

Material core_of(const PlacedBody& placed) {
    return locate({&placed, 1}, placed.placement.centre).material;
}

/// The area of a body's circle times its index squared, or 0 if it is solid at its centre.
double resonant_area(const PlacedBody& placed) {
    const bool is_solid = core_of(placed).kind == Material::Kind::solid;
    return is_solid ? 0 : pi * std::pow(placed.radius * placed.body->largest_index(), 2);
}

/// The fluid that the bodies enclose between them. A sparse array traps no more than its bodies' own area would.
double enclosed_area(std::span<const PlacedBody> bodies) {
    constexpr double most_per_body_area = 3;
    double radius = 0;
    double covered = 0;
    for (const PlacedBody& placed : bodies) {
        radius = std::max(radius, placed.radius);
        covered += pi * placed.radius * placed.radius;
    }
    const Rectangle hull = bounding_box(bodies);
    const double between_centres = (hull.x.width() - 2 * radius) * (hull.y.width() - 2 * radius);
    const double filling = covered / (hull.x.width() * hull.y.width());
    return std::min(between_centres * std::max(1 - filling, 0.0), most_per_body_area * covered);
}

/// Of the directions in which a ray can leave a body's centre, the share in which it meets a wall.
double walled_share(const PlacedBody& placed) {
    constexpr int directions = 64;
    constexpr int samples = 1024;
    std::bitset<directions> walled;
    call_plugin(placed.type, [&] {
        for (const Contour* contour : placed.body->contours()) {
            const Interval wall = contour->wall();
            for (int i = 0; i < samples; ++i) {
                const Point point = contour->point(wall.low + wall.width() * (i + 0.5) / samples);
                const double turns = std::atan2(point.y, point.x) / (2 * pi) + 1;
                if (std::isfinite(turns)) walled.set(static_cast<std::size_t>(turns * directions) % directions);
            }
        }
    });
    // The centre may lie on a wall, as at the inner corner of an L.
    constexpr double first_step = 0.01;  // of the radius
    double free = 0;
    double met = 0;
    for (int i = 0; i < directions; ++i) {
        const Point step = polar_point(first_step * placed.radius, 2 * pi * (i + 0.5) / directions);
        if (locate({&placed, 1}, placed.to_global(step)).material.kind != Material::Kind::ambient) continue;
        ++free;
        if (walled[i]) ++met;
    }
    return free > 0 ? met / free : 0;
}

/// A cavity loses rays through its opening, and a wall that fills only half of the directions keeps none. A penetrable
/// body loses them through its wall.
double confinement_in(const PlacedBody& placed) {
    const Material core = core_of(placed);
    if (core.kind == Material::Kind::solid) return 0;
    if (core.kind == Material::Kind::ambient) return std::max(2 * walled_share(placed) - 1, 0.0);
    const double impedance = core.density / core.index;
    return std::pow((impedance - 1) / (impedance + 1), 2);
}

/// In a slow body, total reflection holds the rays that pass its centre at more than 1 / n of its radius.
double totally_reflected_share(const PlacedBody& placed) {
    const double sine = std::min(1 / placed.body->largest_index(), 1.0);
    return 2 / pi * (std::acos(sine) - sine * std::sqrt(1 - sine * sine));
}

}  // namespace

// The waves that creep round the bodies add about their extent for each unit of k. All modes leak across that extent,
// so a shallow window holds only its share of them.
double foreseen_modes(std::span<const PlacedBody> bodies, const Rectangle& window, double extent) {
    double area = enclosed_area(bodies);
    for (const PlacedBody& placed : bodies) area += resonant_area(placed);
    const double share = std::min(1.0, std::sqrt(-window.y.low * extent));
    return 1 + share * (area * window.x.middle() / (2 * pi) + extent) * window.x.width();
}

Trapping foresee_trapping(std::span<const PlacedBody> bodies, double wavenumber) {
    Trapping trapping{.confinement = bodies.size() > 1 ? confinement_between_bodies : 0};
    const std::vector<PlacedBody> examined = thinned(bodies, most_examined_bodies);
    for (const PlacedBody& placed : examined) {
        const double confinement = confinement_in(placed);
        const double sharp_share = std::max(totally_reflected_share(placed), std::pow(confinement, sharp_reflections));
        const double bodies_like_it = static_cast<double>(bodies.size()) / static_cast<double>(examined.size());
        trapping.sharp_modes +=
            bodies_like_it * sharp_share * resonant_area(placed) * wavenumber * wavenumber / (4 * pi);
        trapping.confinement = std::max({trapping.confinement, confinement, sharp_share});
    }
    return trapping;
}

}  // namespace gemsem
