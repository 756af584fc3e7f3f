// The keys "wall" and "material", so that every solid or penetrable body reads them alike.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

inline constexpr Parameter wall_parameter{.name = "wall",
                                          .kind = ParameterKind::choice,
                                          .help = "hard (no flow through it; the default) or soft (no pressure on it)",
                                          .fallback = no_value,
                                          .words = "hard soft"};
inline constexpr Parameter speed_parameter{.name = "material.speed",
                                           .help = "speed of sound inside; a material makes the body penetrable",
                                           .fallback = no_value,
                                           .range = positive};
inline constexpr Parameter density_parameter{.name = "material.density",
                                             .help = "density inside; the medium's if only a speed is given",
                                             .fallback = no_value,
                                             .range = positive};

struct Wall {
    enum class Kind { hard, soft, penetrable };

    Kind kind = Kind::hard;
    Material inside{Material::Kind::solid};
};

/// For a plugin that declares the three parameters above.
inline Wall read_wall(const Arguments& arguments) {
    const bool has_speed = arguments.has(speed_parameter.name);
    const bool has_density = arguments.has(density_parameter.name);
    const bool has_wall = arguments.has(wall_parameter.name);
    if (!has_speed && !has_density) {
        return {has_wall && arguments.choice(wall_parameter.name) == "soft" ? Wall::Kind::soft : Wall::Kind::hard};
    }
    if (has_wall) arguments.reject(wall_parameter.name, "a body with a material is penetrable; remove one of the two");
    const Medium medium = arguments.medium();
    return {Wall::Kind::penetrable,
            {Material::Kind::own_fluid, has_speed ? medium.speed / arguments.number(speed_parameter.name) : 1,
             has_density ? arguments.number(density_parameter.name) / medium.density : 1}};
}

}  // namespace gemsem
