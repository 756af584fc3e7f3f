#pragma once

#include <algorithm>
#include <limits>

#include "methods/solve.hpp"
#include "support/catch.hpp"
#include "support/parsed_case.hpp"

namespace gemsem::test {

inline Results solved(const std::string& scatterers, const std::string& keys, FieldSink* sink = nullptr) {
    return solve(parsed_case(R"("scatterers": [)" + scatterers + "], " + keys), {.fields = sink});
}

/// The largest difference between two matrices; infinite if one holds NaN where the other does not.
template <class T>
double difference(const Matrix<T>& a, const Matrix<T>& b) {
    REQUIRE(a.values().size() == b.values().size());
    REQUIRE(!a.values().empty());
    double worst = 0;
    for (std::size_t i = 0; i < a.values().size(); ++i) {
        if (std::isnan(std::abs(a.values()[i])) != std::isnan(std::abs(b.values()[i]))) {
            return std::numeric_limits<double>::infinity();
        }
        worst = std::max(worst, std::abs(a.values()[i] - b.values()[i]));
    }
    return worst;
}

inline bool warns(const Results& results, const std::string& code) {
    return std::ranges::any_of(results.warnings, [&](const Warning& warning) { return warning.code == code; });
}

/// Keeps the GEM's snapshots, a column each.
class Snapshots final : public FieldSink {
public:
    RealMatrix frames;

    void grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) override {
        frames.reset(std::ssize(x) * std::ssize(y), std::ssize(times));
    }
    void snapshot(Method method, Index time, std::span<const double> potential) override {
        if (method == Method::gem) std::ranges::copy(potential, frames.column(time).begin());
    }
};

}  // namespace gemsem::test
