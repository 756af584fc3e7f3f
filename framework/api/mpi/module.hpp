// What the library asks of its MPI module. MPI lives in a module so that a plain run neither loads nor needs it.
#pragma once

#include "support/ranks.hpp"

namespace gemsem {

/// Deleting it leaves the job, once every rank does so.
class MpiRanks : public Ranks {
public:
    virtual int ranks_on_this_machine() const = 0;
    /// Those on which this rank may run. A core that n ranks may use counts as 1/n.
    virtual double share_of_cores() const = 0;
    /// Ends every rank.
    virtual void abort(int status) = 0;
};

}  // namespace gemsem

/// Starts MPI. The caller deletes the result.
extern "C" [[gnu::visibility("default")]] gemsem::MpiRanks* gemsem_start_mpi();
