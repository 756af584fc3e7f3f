// The host's hot loops are marked as the plugins' are.
#pragma once

#include "gemsem/vector_clones.hpp"
