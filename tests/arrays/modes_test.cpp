// The search without a dense matrix against the search with one.
#include "methods/resonances/modes.hpp"
#include "methods/resonances/array_search.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace gemsem::test {
namespace {

TEST_CASE("The reduced search finds the dense search's roots, double ones too, and confirms their count") {
    const Case problem = parsed_case(R"("resonances": {"real": [1, 2], "imag": [-1, 0]}, "scatterers": [
        {"type": "cylinder-array", "radius": 0.3, "wall": "soft", "layout": {"type": "lattice", "count": [4, 4], "step": [1, 1]}}])");
    const Cluster cluster = cluster_of_order(problem.bodies, 3, 5, 1e-9);
    const Rectangle window{{4.85, 5.15}, {-0.05, 0}};
    const SearchResult dense = search_cluster(cluster, window, 1e-8, problem.resonances->finders);
    const SearchResult reduced = search_array(cluster, {.window = array_window(window), .tolerance = 1e-8},
                                              damping_ceiling(cluster.bodies), problem.resonances->finders);
    CHECK(reduced.unconfirmed.empty());
    const std::vector<Eigenspace> spaces = find_modes(cluster, reduced.roots, 1e-8);
    REQUIRE(spaces.size() == dense.roots.size());
    CHECK(std::ranges::any_of(dense.roots, [](const ConfirmedRoot& root) { return root.multiplicity == 2; }));
    for (std::size_t r = 0; r < spaces.size(); ++r) {
        CHECK(std::abs(spaces[r].k - dense.roots[r].position) < 1e-7);
        CHECK(std::ssize(spaces[r].modes) == dense.roots[r].multiplicity);
    }
}

TEST_CASE("Modes that are polished by products are those of the dense system") {
    const Case problem = parsed_case(R"("resonances": {"real": [1, 2], "imag": [-1, 0]}, "scatterers": [
        {"type": "cylinder-array", "radius": 0.3, "wall": "soft", "layout": {"type": "lattice", "count": [8, 6], "step": [1, 1]}}])");
    const Cluster small = cluster_of_order(problem.bodies, 9, 5, 1e-10);
    const Cluster large = cluster_of_order(problem.bodies, 10, 5, 1e-10);
    REQUIRE((is_matrix_free(large) && !is_matrix_free(small)));
    const SearchResult search = search_array(cluster_of_order(problem.bodies, 3, 5, 1e-6),
                                             {.window = {{4.86, 4.9}, {-0.02, 0.01}}, .tolerance = 1e-8},
                                             damping_ceiling(small.bodies), problem.resonances->finders);
    REQUIRE(!search.roots.empty());
    const Eigenspace found = find_modes(large, std::span(search.roots).first(1), 1e-8).front();
    const Eigenspace expected = find_modes(small, std::array{ConfirmedRoot{found.k}}, 1e-8).front();
    CHECK(std::abs(found.k - expected.k) < 1e-8);
    CHECK(found.residual < 1e-11);
    // A mode is fixed up to its sign.
    const Complex monopole = found.modes[0].outgoing[large.members[19].first_order + 10];
    CHECK(std::abs(std::pow(monopole / expected.modes[0].outgoing[small.members[19].first_order + 9], 2) - 1.0) < 1e-6);
}

}  // namespace
}  // namespace gemsem::test
