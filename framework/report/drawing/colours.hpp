// The colours of fields, lines and bodies.
#pragma once

#include <cstdint>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem::report {

/// In sRGB.
struct Colour {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;
};

inline constexpr Colour white{255, 255, 255};
inline constexpr Colour ink{26, 26, 26};
inline constexpr Colour guide_grey{175, 175, 175};
inline constexpr Colour grid_grey{230, 230, 230};
inline constexpr Colour solid_grey{160, 160, 160};
inline constexpr Colour crowd_grey{105, 105, 105};  ///< of bodies too small for an outline
inline constexpr Colour fluid_blue{208, 228, 242};

/// A field is shown in the levels 0, ..., 2 * zero_level.
inline constexpr int zero_level = 127;

enum class ColourMap {
    diverging,   ///< from blue through white to red; lightness falls evenly, and alike on both sides
    sequential,  ///< from dark blue through green to yellow; lightness rises evenly
};

/// By level.
const std::vector<Colour>& field_colours(ColourMap map = ColourMap::diverging);

inline constexpr Index line_colour_count = 8;
/// They repeat after `line_colour_count`.
Colour line_colour(Index line);

/// A picture, row by row from the top.
template <class Pixel>
struct Raster {
    int width = 0;
    int height = 0;
    std::vector<Pixel> pixels;
    ColourMap map = ColourMap::diverging;  ///< of a picture of levels
};

using FieldImage = Raster<std::uint8_t>;  ///< of levels
using Mask = Raster<std::uint8_t>;        ///< of the share of each pixel that is covered, up to 255
using Picture = Raster<std::uint32_t>;    ///< of 0x00RRGGBB, with anything in the top byte

constexpr std::uint32_t packed(Colour colour) {
    return colour.red << 16 | colour.green << 8 | colour.blue;
}

}  // namespace gemsem::report
