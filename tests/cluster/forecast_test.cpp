#include "cluster/forecast.hpp"

#include <fmt/format.h>

#include "cluster/fit.hpp"
#include "support/catch.hpp"
#include "support/parsed_case.hpp"

namespace gemsem::test {
namespace {

TEST_CASE("the orders foreseen for close cylinders are those that the trials choose") {
    const auto [radius, gap] = GENERATE(std::pair(1.0, 0.03), std::pair(1.0, 0.5), std::pair(0.2, 0.05));
    const double tolerance = GENERATE(1e-5, 1e-9);
    CAPTURE(radius, gap, tolerance);
    const std::vector<PlacedBody> bodies = parsed_bodies(fmt::format(
        R"({{"type": "cylinder-array", "centres": [[0, 0], [{}, 0]], "radius": [1, {}]}})", 1 + gap + radius, radius));
    const Cluster cluster = fit_cluster(bodies, {.wavenumber = 3, .tolerance = tolerance});
    const ClusterSize size = foresee_cluster(bodies, {.wavenumber = 3, .tolerance = tolerance});
    for (Index b = 0; b < cluster.size(); ++b) {
        CHECK(std::abs(std::log(size.orders[b] / cluster.shape_of(b).order)) < std::log(1.4));
    }
}

TEST_CASE("the forecast counts a translation that bodies share once") {
    const auto blocks = [](const std::string& centres) {
        const ClusterSize size =
            foresee_cluster(parsed_bodies(R"({"type": "cylinder-array", "radius": 0.1, "centres": )" + centres + "}"),
                            {.wavenumber = 20, .tolerance = 1e-4});
        return std::lround(size.waves.translations / std::pow(2 * size.orders[0] + 1, 2));
    };
    CHECK(blocks("[[0, 0]]") == 0);
    CHECK(blocks("[[0, 0], [1, 0], [2, 0], [3, 0]]") == 6);
    CHECK(blocks("[[0, 0], [1, 0], [3, 0.1], [7, 0]]") == 12);
}

TEST_CASE("the forecast counts the unknowns that a body's solver really has") {
    const std::vector<PlacedBody> bodies = parsed_bodies(kite);
    const ClusterSize size = foresee_cluster(bodies, {.wavenumber = 3, .tolerance = 1e-8, .asks_solvers = true});
    const Cluster cluster = fit_cluster(bodies, {.wavenumber = 3, .tolerance = 1e-8});
    CHECK(std::abs(std::log(size.unknowns / cluster.unknowns)) < std::log(1.4));
    CHECK(size.unknowns > 1.5 * size.waves.coefficients);
}

}  // namespace
}  // namespace gemsem::test
