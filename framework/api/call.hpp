// One call of the library's API, from its options to the context in which it runs.
#pragma once

#include "api/mpi/module.hpp"
#include "gemsem/gemsem.hpp"
#include "study/team.hpp"
#include "support/context.hpp"

namespace gemsem {

class Call {
public:
    /// Null ranks stand for this process alone.
    explicit Call(const RunOptions& options, MpiRanks* ranks = nullptr);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

    Team& team() { return team_; }

private:
    RunContext context_;
    Team team_;
};

}  // namespace gemsem
