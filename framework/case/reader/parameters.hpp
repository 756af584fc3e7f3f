// The named numbers of a case, and the values that a sweep gives them.
#pragma once

#include "case/reader/reading.hpp"

namespace gemsem {

/// Puts `parameters` into the reading's scope. They may use one another, in any order.
void read_parameters(const Json& root, Reading& reading);

/// The axes of `sweep` that are free of mistakes.
std::vector<SweepAxis> read_sweep(const Json& root, Reading& reading);

/// Does nothing if `parameters` is no object; reading it will say so.
void set_parameter(Json& root, std::string_view name, Json value);

}  // namespace gemsem
