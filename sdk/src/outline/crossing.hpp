// Whether an outline meets itself.
#pragma once

#include <optional>

#include "segment.hpp"

namespace gemsem::outline {

struct Crossing {
    Index first = 0;  ///< the segments, in order
    Index second = 0;
    Point place;
};

/// A place where the segments cross, touch or double back. `size` is the outline's radius.
std::optional<Crossing> find_crossing(std::span<const Segment> segments, bool closed, double size);

}  // namespace gemsem::outline
