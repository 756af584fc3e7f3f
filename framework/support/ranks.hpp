// The processes that share one job.
#pragma once

#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

class Ranks {
public:
    virtual ~Ranks() = default;

    virtual int rank() const = 0;
    virtual int size() const = 0;
    /// Every rank calls it, from its main thread, and gets what each passed, in the order of the ranks.
    virtual std::vector<std::vector<double>> share(std::span<const double> mine) = 0;
};

}  // namespace gemsem
