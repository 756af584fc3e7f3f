// What the public classes hide.
#pragma once

#include "api/mpi/module.hpp"
#include "gemsem/gemsem.hpp"
#include "loader/registry.hpp"

namespace gemsem {

struct [[gnu::visibility("hidden")]] Plugins::State {
    Registry registry;
};

struct [[gnu::visibility("hidden")]] MpiSession::State {
    std::unique_ptr<MpiRanks> ranks;  ///< null for a process on its own
};

}  // namespace gemsem
