// The parts of a run that no two runs of a process may be in at once: every use of netCDF, which is not thread-safe,
// and the making of plugins' objects, which the SDK promises not to do concurrently.
#pragma once

#include <mutex>

namespace gemsem {

/// It is recursive because a case's own function, which is called while the case is built, may start another run.
inline std::recursive_mutex exclusive_mutex;

}  // namespace gemsem
