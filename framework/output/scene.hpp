// Turns the bodies of a case into polylines, which can be stored and drawn without their plugins.
#pragma once

#include "model/case.hpp"
#include "output/stored.hpp"

namespace gemsem {

Scene trace_scene(const Case& problem);

}  // namespace gemsem
