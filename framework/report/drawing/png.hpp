// Pictures as the bytes of PNG files. Concurrent.
#pragma once

#include <string>

#include "report/drawing/colours.hpp"

namespace gemsem::report {

std::string encode_png(const Picture& picture, double dots_per_inch);

/// A byte a pixel, with the field's colours as the palette.
std::string encode_png(const FieldImage& image);

/// In one colour, and clear where the mask covers nothing.
std::string encode_png(const Mask& mask, Colour colour);

}  // namespace gemsem::report
