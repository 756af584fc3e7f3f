#include "methods/harmonic/far_field.hpp"

#include "cluster/response.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace gemsem::test {
namespace {

TEST_CASE("The far field of the gathered waves is the sum of the bodies' own") {
    const double k = GENERATE(1e-9, 0.1, 6.0);
    const Cluster cluster = cluster_of_order(mixed_array(random_places(64, 6)), 7, 6, 1e-6);
    const Wave wave = Response(cluster, k).scatter({}, {1});
    std::vector<double> angles;
    std::vector<Complex> one_by_one;
    for (int j = 0; j < 200; ++j) {
        angles.push_back(0.1 * j);
        one_by_one.push_back(far_field(cluster, wave, {&angles.back(), 1})[0]);
    }
    CHECK(relative_gap(far_field(cluster, wave, angles), one_by_one) < 1e-12);
}

}  // namespace
}  // namespace gemsem::test
