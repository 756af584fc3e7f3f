// What a user should know about a GEM result, each with its remedy.
#pragma once

#include "methods/gem/integrand.hpp"

namespace gemsem {

void warn_about_gem(Run& run, const Excitation& excitation, const GemResults& results);

}  // namespace gemsem
