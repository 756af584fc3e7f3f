// The probes' sounds, to be played in the page.
#pragma once

#include "report/page/html.hpp"

namespace gemsem::report {

struct Listening {
    Html html;  ///< empty if the run saved no sound
    std::string caption;
};

/// A player for each probe whose sound was saved, as far as `budget` bytes go.
Listening make_listening(const StoredRun& run, std::size_t budget);

}  // namespace gemsem::report
