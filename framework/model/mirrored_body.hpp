// The mirror image of any body, made from its public interfaces alone.
#pragma once

#include <memory>

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// The body reflected in the x axis of its frame.
std::shared_ptr<const Body> mirrored_body(std::shared_ptr<const Body> body);

}  // namespace gemsem
