#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>

#include "api/state.hpp"

namespace gemsem {
namespace {

/// As Open MPI's mpirun, MPICH's and Slurm's srun announce it. A batch script is no step, so it counts as one.
long launched_ranks() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
        if (const char* value = std::getenv(name)) return std::strtol(value, nullptr, 10);
    }
    return 1;
}

std::filesystem::path module_file() {
    Dl_info library{};
    if (dladdr(reinterpret_cast<void*>(&launched_ranks), &library) == 0) throw std::runtime_error(dlerror());
    return std::filesystem::canonical(library.dli_fname).parent_path() / "gemsem" / "mpi.so";
}

std::unique_ptr<MpiRanks> join_job(long launched) {
    // Global, because Open MPI's own modules look for its symbols there.
    void* module = dlopen(module_file().c_str(), RTLD_NOW | RTLD_GLOBAL | RTLD_NODELETE);
    void* start = module != nullptr ? dlsym(module, "gemsem_start_mpi") : nullptr;
    if (start == nullptr) {
        throw std::runtime_error(
            fmt::format("started as one of {} ranks, but MPI cannot be loaded ({}). Build gemsem with Open MPI "
                        "installed, or add --no-mpi so that each process runs alone.",
                        launched, dlerror()));
    }
    std::unique_ptr<MpiRanks> ranks(reinterpret_cast<decltype(&gemsem_start_mpi)>(start)());
    if (ranks->size() == 1) {
        throw std::runtime_error(
            fmt::format("started as one of {} ranks, but MPI sees no other. Use the mpirun of the MPI that gemsem was "
                        "built with, or srun --mpi=pmix; or add --no-mpi so that each process runs alone.",
                        launched));
    }
    return ranks;
}

}  // namespace

MpiSession::MpiSession() : state_(std::make_unique<State>()) {
    if (const long launched = launched_ranks(); launched > 1) state_->ranks = join_job(launched);
}

MpiSession::~MpiSession() = default;

int MpiSession::rank() const {
    return state_->ranks ? state_->ranks->rank() : 0;
}

int MpiSession::size() const {
    return state_->ranks ? state_->ranks->size() : 1;
}

void MpiSession::abort(int status) const {
    if (state_->ranks) state_->ranks->abort(status);
    std::_Exit(status);
}

}  // namespace gemsem
