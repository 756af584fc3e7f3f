// What a body's losses rule out.
#pragma once

#include "case/reader/value.hpp"

namespace gemsem {

/// Refuses a stage in time for a body that is not causal, a window of resonances that meets a body's singular regions,
/// and an SEM whose tail would be wrong. It needs the bodies and the stages.
void check_losses(const Value& root, const Case& problem, Reading& reading);

}  // namespace gemsem
