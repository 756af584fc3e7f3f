// MPI's default error handler ends the job, so no call here needs a check.
#include "api/mpi/module.hpp"

#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <exception>

namespace gemsem {
namespace {

double divide_cores(MPI_Comm machine) {
    cpu_set_t allowed;
    CPU_ZERO(&allowed);
    sched_getaffinity(0, sizeof allowed, &allowed);
    std::vector<int> users(CPU_SETSIZE);
    for (int core = 0; core < CPU_SETSIZE; ++core) users[core] = CPU_ISSET(core, &allowed) ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, machine);
    double share = 0;
    for (int core = 0; core < CPU_SETSIZE; ++core) {
        if (CPU_ISSET(core, &allowed)) share += 1.0 / users[core];
    }
    return share;
}

class World final : public MpiRanks {
public:
    World() {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
        MPI_Comm_size(MPI_COMM_WORLD, &size_);
        MPI_Comm machine = MPI_COMM_NULL;
        MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
        MPI_Comm_size(machine, &local_size_);
        share_of_cores_ = divide_cores(machine);
        MPI_Comm_free(&machine);
    }

    ~World() override {
        // MPI_Finalize would wait for ranks that are waiting for this one. Without it, the launcher ends the job.
        if (std::uncaught_exceptions() == 0) MPI_Finalize();
    }

    int rank() const override { return rank_; }
    int size() const override { return size_; }
    int ranks_on_this_machine() const override { return local_size_; }
    double share_of_cores() const override { return share_of_cores_; }
    void abort(int status) override { MPI_Abort(MPI_COMM_WORLD, status); }

    std::vector<std::vector<double>> share(std::span<const double> mine) override {
        const long long own_length = std::ssize(mine);
        std::vector<long long> lengths(size_);
        MPI_Allgather(&own_length, 1, MPI_LONG_LONG, lengths.data(), 1, MPI_LONG_LONG, MPI_COMM_WORLD);
        std::vector<std::vector<double>> all(size_);
        for (int r = 0; r < size_; ++r) all[r].reserve(lengths[r]);
        // In rounds, because MPI counts in int, and so that the buffer stays small.
        const long long piece = std::max((1 << 22) / size_, 1);
        for (long long done = 0; done < std::ranges::max(lengths); done += piece) {
            std::vector<int> counts(size_);
            for (int r = 0; r < size_; ++r) counts[r] = static_cast<int>(std::clamp(lengths[r] - done, 0LL, piece));
            append_round(mine.data() + std::min(done, own_length), counts, all);
        }
        return all;
    }

private:
    void append_round(const double* mine, const std::vector<int>& counts, std::vector<std::vector<double>>& all) const {
        std::vector<int> starts(size_ + 1);
        for (int r = 0; r < size_; ++r) starts[r + 1] = starts[r] + counts[r];
        std::vector<double> buffer(starts.back());
        MPI_Allgatherv(mine, counts[rank_], MPI_DOUBLE, buffer.data(), counts.data(), starts.data(), MPI_DOUBLE,
                       MPI_COMM_WORLD);
        for (int r = 0; r < size_; ++r) {
            all[r].insert(all[r].end(), buffer.begin() + starts[r], buffer.begin() + starts[r + 1]);
        }
    }

    int rank_ = 0;
    int size_ = 1;
    int local_size_ = 1;
    double share_of_cores_ = 1;
};

}  // namespace
}  // namespace gemsem

gemsem::MpiRanks* gemsem_start_mpi() {
    return new gemsem::World;
}
