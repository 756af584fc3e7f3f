// A direct link whose block is Graf's own, B G C, must change nothing.
#include "cluster/fit.hpp"
#include "cluster/pairwise_coupling.hpp"
#include "cluster/response.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace gemsem::test {
namespace {

Cluster with_direct_neighbours(const Cluster& graf) {
    Cluster cluster = graf;
    for (const Link& link : list_links(graf)) {
        if (length(link.offset) > 1.1) continue;
        const auto block = [&graf, link](Complex k) {
            const System system(graf, k);
            const Block& outgoing = system.blocks(link.source_shape).outgoing;
            return system.blocks(link.target_shape)
                .forcing.times(outgoing.right_multiply(link_translation(system, link)));
        };
        cluster.direct_links.push_back({block, link.pairs});
    }
    choose_coupling(cluster, graf.size() > 4 ? CouplingMethod::multipole : CouplingMethod::pairwise);
    return cluster;
}

TEST_CASE("Direct links take the place of Graf's theorem, in a factorised and in an iterated system") {
    const int side = GENERATE(2, 8);
    const Cluster graf = fit_cluster(parsed_bodies(fmt::format(R"({{"type": "cylinder-array", "radius": 0.2, "layout":
                                         {{"type": "lattice", "count": [{0}, {0}], "step": [1, 1]}}}})",
                                                               side)),
                                     {.wavenumber = 2, .tolerance = 1e-9, .sources = {PlaneWave{0.3}}});
    const Cluster direct = with_direct_neighbours(graf);
    CHECK(std::ssize(direct.direct_pairs) == 2 * side * (side - 1));
    Response expected(graf, 2, 1);
    Response response(direct, 2, 1);
    const Wave wave = expected.scatter({}, {1});
    CHECK(relative_gap(response.scatter({}, {1}).outgoing, wave.outgoing) < 1e-8);
    const Functional functional{std::vector<Complex>(3), wave.outgoing, wave.interior, wave.unknowns};
    CHECK(relative_gap(response.project(functional), expected.project(functional)) < 1e-8);
    CHECK((response.solve_steps() > 0) == (side == 8));
    CHECK(std::abs(response.log_modulus() - expected.log_modulus()) < 0.01 * side * side);
}

}  // namespace
}  // namespace gemsem::test
