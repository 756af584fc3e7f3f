// HDF5, which netCDF and MATLAB's newest format stand on, locks each file that it opens. Where the file system has no
// locks, as on NFS and some clusters, it fails with "Permission denied". We need none: results are written in a folder
// that only their run uses, and inputs are only read.
#pragma once

#include <cstdlib>

namespace gemsem {

/// Call it before any file is opened, under exclusive_mutex. A setting of the user's stands.
inline void disable_hdf5_locks() {
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);  // NOLINT(concurrency-mt-unsafe): it writes only the first time
}

}  // namespace gemsem
