#include "report/drawing/colours.hpp"

#include <algorithm>
#include <array>

namespace gemsem::report {
namespace {

std::uint8_t gamma_encoded(double linear) {
    const double value = std::clamp(linear, 0.0, 1.0);
    return std::lround(255 * (value < 0.0031308 ? 12.92 * value : 1.055 * std::pow(value, 1 / 2.4) - 0.055));
}

/// From Ottosson's Oklab space, in which equal distances look equally large.
Colour from_oklab(double lightness, double chroma, double hue_degrees) {
    const auto [a, b] = polar_point(chroma, hue_degrees * pi / 180);
    const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return {gamma_encoded(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
            gamma_encoded(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
            gamma_encoded(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

std::vector<Colour> diverging_map() {
    std::vector<Colour> colours;
    for (int level = -zero_level; level <= zero_level; ++level) {
        const double strength = std::abs(level) / double{zero_level};
        const double hue = level < 0 ? 228 + 34 * strength : 55 - 37 * strength;
        colours.push_back(from_oklab(0.985 - 0.58 * strength, 0.15 * std::sin(0.62 * pi * strength), hue));
    }
    return colours;
}

std::vector<Colour> sequential_map() {
    std::vector<Colour> colours;
    for (int level = 0; level <= 2 * zero_level; ++level) {
        const double share = level / (2.0 * zero_level);
        // Less chroma in the middle, where sRGB has no strong teal.
        colours.push_back(
            from_oklab(0.26 + 0.68 * share, 0.11 + 0.06 * share - 0.05 * std::sin(pi * share), 300 - 200 * share));
    }
    return colours;
}

}  // namespace

const std::vector<Colour>& field_colours(ColourMap map) {
    static const std::vector<Colour> diverging = diverging_map();
    static const std::vector<Colour> sequential = sequential_map();
    return map == ColourMap::diverging ? diverging : sequential;
}

Colour line_colour(Index line) {
    // Okabe and Ito's colours for colour-blind readers, with violet for their yellow, which is faint on white.
    static constexpr std::array<Colour, line_colour_count> colours{{{0, 114, 178},
                                                                    {213, 94, 0},
                                                                    {0, 158, 115},
                                                                    {204, 121, 167},
                                                                    {230, 159, 0},
                                                                    {86, 180, 233},
                                                                    {60, 60, 60},
                                                                    {106, 61, 154}}};
    return colours.at(line % line_colour_count);
}

}  // namespace gemsem::report
