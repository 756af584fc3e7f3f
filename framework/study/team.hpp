// The ranks of a job, of which there may be just one, with an account of what they exchange.
#pragma once

#include <chrono>

#include "output/summary.hpp"
#include "study/resources.hpp"
#include "support/ranks.hpp"

namespace gemsem {

class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

class Team final : public Ranks {
public:
    /// Null stands for this process alone.
    explicit Team(Ranks* ranks = nullptr, const MemoryBudget& memory = MemoryBudget())
        : ranks_(ranks), memory_(memory), traffic_{.ranks = ranks ? ranks->size() : 1} {}

    int rank() const override { return ranks_ ? ranks_->rank() : 0; }
    int size() const override { return traffic_.ranks; }
    std::vector<std::vector<double>> share(std::span<const double> mine) override;

    const MemoryBudget& memory() const { return memory_; }
    /// Returns when every rank has called it. Throws InputError unless all gave the same text.
    void require_same_job(std::string_view description);
    /// Since this object was made.
    Effort effort() const;

private:
    Ranks* ranks_;
    MemoryBudget memory_;
    Traffic traffic_;
    Stopwatch stopwatch_;
};

}  // namespace gemsem
