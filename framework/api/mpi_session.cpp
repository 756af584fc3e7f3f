#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>

#include "api/state.hpp"

namespace gemsem {
namespace {

std::optional<long> first_variable(std::initializer_list<const char*> names) {
    for (const char* name : names) {
        if (const char* value = std::getenv(name)) return std::strtol(value, nullptr, 10);
    }
    return std::nullopt;
}

/// What the environment tells of the job.
struct Launch {
    /// As Open MPI's mpirun, MPICH's and Slurm's srun announce it. A batch script is no step, so it has none.
    std::optional<long> size = first_variable({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"});
    /// Set by any launcher through which MPI can find the other ranks. One that speaks only PMIx gives no size.
    std::optional<long> rank = first_variable({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});

    bool has_other_ranks() const { return size.value_or(1) > 1 || rank.value_or(0) > 0; }
    bool may_have_other_ranks() const { return has_other_ranks() || (!size && std::getenv("PMIX_RANK") != nullptr); }
};

[[noreturn]] void refuse_launch(const Launch& launch, std::string_view cause, std::string_view remedy) {
    throw std::runtime_error(
        fmt::format("started as one of {} ranks, but {}. {}; or add --no-mpi so that each process runs alone.",
                    launch.size ? std::to_string(*launch.size) : "several", cause, remedy));
}

std::filesystem::path module_file() {
    Dl_info library{};
    if (dladdr(reinterpret_cast<void*>(&first_variable), &library) == 0) throw std::runtime_error(dlerror());
    return std::filesystem::canonical(library.dli_fname).parent_path() / "gemsem" / "mpi.so";
}

std::unique_ptr<MpiRanks> join_job(const Launch& launch) {
    constexpr std::string_view right_launcher =
        "Use the mpirun of the MPI that gemsem was built with, or srun --mpi=pmix";
    // Before MPI starts, since it would end the process itself.
    if (!launch.rank && std::getenv("SLURM_STEP_NUM_TASKS") != nullptr) {
        refuse_launch(launch, "srun gave MPI no way to find the others", right_launcher);
    }
    // Global, because Open MPI's own modules look for its symbols there.
    void* module = dlopen(module_file().c_str(), RTLD_NOW | RTLD_GLOBAL | RTLD_NODELETE);
    void* start = module != nullptr ? dlsym(module, "gemsem_start_mpi") : nullptr;
    if (start == nullptr) {
        if (!launch.has_other_ranks()) return nullptr;
        refuse_launch(launch, fmt::format("MPI cannot be loaded ({})", dlerror()),
                      "Install the package gemsem-mpi, or build gemsem with Open MPI installed");
    }
    std::unique_ptr<MpiRanks> ranks(reinterpret_cast<decltype(&gemsem_start_mpi)>(start)());
    if (ranks->size() == 1 && launch.has_other_ranks()) refuse_launch(launch, "MPI sees no other", right_launcher);
    return ranks;
}

}  // namespace

MpiSession::MpiSession() : state_(std::make_unique<State>()) {
    if (const Launch launch; launch.may_have_other_ranks()) state_->ranks = join_job(launch);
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
