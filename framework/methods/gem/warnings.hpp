// What a user should know about a GEM result, each with its remedy.
#pragma once

#include "methods/gem/part.hpp"

namespace gemsem {

/// `solved` has an entry for each part, and `results` is their sum.
void warn_about_gem(Run& run, std::span<const GemPart> parts, std::span<const PartSolution> solved,
                    const GemResults& results);

}  // namespace gemsem
