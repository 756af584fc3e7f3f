// Figures as the frames of a GIF file.
#pragma once

#include "report/drawing/canvas.hpp"

namespace gemsem::report {

/// The bytes of an endless loop over figures of one size, in the colours of fields and in greys.
std::string encode_gif(std::span<const Figure> frames, double dots_per_inch, double seconds_per_frame);

}  // namespace gemsem::report
