// The fast sums against Graf's theorem for every pair.
#include "cluster/cylinder_functions.hpp"
#include "cluster/fast/fft.hpp"
#include "cluster/fast/lattice.hpp"
#include "cluster/fast/skeleton_response.hpp"
#include "cluster/response.hpp"
#include "cluster/strong_orders.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace gemsem::test {
namespace {

Cluster coupled_by(Cluster cluster, CouplingMethod method) {
    choose_coupling(cluster, method);
    return cluster;
}

std::vector<CouplingMethod> fast_methods(const Cluster& cluster) {
    if (!find_lattice(cluster.bodies)) return {CouplingMethod::multipole};
    return {CouplingMethod::multipole, CouplingMethod::lattice};
}

TEST_CASE("The tables of cylinder functions agree with the SDK's sequences") {
    const Complex k = GENERATE(Complex(2, 0), Complex(3, 0.2), Complex(0.01, 0.3), Complex(0, 1), Complex(1e-5, 1e-6));
    std::vector<double> radii;
    for (double r = 1e-3; r < 90; r *= 1.07) radii.push_back(r);
    constexpr int order = 9;
    const std::vector<double> ones(order + 1, 1);
    std::array<RealMatrix, 4> parts;
    parts.fill(RealMatrix(std::ssize(radii), order + 1));
    tabulate_hankel(k, radii, ones, {parts[0], parts[1]});
    tabulate_bessel(k, radii, ones, {parts[2], parts[3]});
    double worst = 0;
    for (Index i = 0; i < std::ssize(radii); ++i) {
        const BesselSequence exact(k * radii[i], order + 1);
        for (int n = 0; n <= order; ++n) {
            const double size_of_j = std::abs(exact.j(n)) + std::abs(exact.j(n + 1));
            worst = std::max({worst, std::abs(Complex(parts[0](i, n), parts[1](i, n)) / exact.h(n) - 1.0),
                              std::abs(Complex(parts[2](i, n), parts[3](i, n)) - exact.j(n)) / size_of_j});
        }
    }
    for (const double r : radii) {
        const Complex below(r, -r / 65);
        worst = std::max(worst, std::abs(hankel_pair(below)[1] / low_orders(below).h1 - 1.0));
    }
    CHECK(worst < 1e-13);
}

TEST_CASE("The grid transform turns a cyclic convolution into a product") {
    const auto [width, height] = GENERATE(std::pair<Index, Index>(30, 8), std::pair<Index, Index>(9, 1));
    const GridTransform transform(width, height);
    const ComplexMatrix a = random_matrix(width, height, 1);
    const ComplexMatrix b = random_matrix(4, height, 2);
    SplitVector first(transform.size());
    SplitVector second(transform.size());
    for (Index i = 0; i < std::ssize(a.values()); ++i) first.set(i, a.values()[i]);
    for (Index i = 0; i < std::ssize(b.values()); ++i) second.set(i, b.values()[i]);
    transform.forward(first, width);
    transform.forward(second, 4);
    for (Index q = 0; q < transform.size(); ++q) first.set(q, first.get(q) * second.get(q));
    transform.backward(first, 5);
    double worst = 0;
    for (Index cell = 0; cell < 5 * height; ++cell) {
        Complex sum = 0;
        for (Index i = 0; i < 4 * height; ++i) {
            sum += b.values()[i] * a((cell % 5 - i % 4 + width) % width, (cell / 5 - i / 4 + height) % height);
        }
        worst = std::max(worst, std::abs(first.get(cell) / static_cast<double>(transform.size()) - sum));
    }
    CHECK(worst < 1e-13);
}

TEST_CASE("Lattices are recognised, and nothing that is slightly off one") {
    for (const std::string layout : {"square", "row", "honeycomb"}) {
        std::vector<Point> places = named_places(layout);
        CHECK(find_lattice(mixed_array(places)));
        places[11].x += 1e-10;
        CHECK_FALSE(find_lattice(mixed_array(places)));
    }
    CHECK_FALSE(find_lattice(mixed_array(named_places("cloud"))));
    const auto sheared = find_lattice(mixed_array(lattice_places(90, 70, {1.1, 0.1}, {0.3, 1.3})));
    CHECK((sheared && sheared->counts[0] * sheared->counts[1] == 90 * 70));
}

TEST_CASE("The fast products agree with the dense one, from very low frequency to a hundred wavelengths") {
    const std::string layout = GENERATE("square", "row", "honeycomb", "cloud", "clumps");
    const std::vector<PlacedBody> bodies = mixed_array(named_places(layout));
    const Cluster dense = coupled_by(cluster_of_order(bodies, 7, 10, 1e-9), CouplingMethod::pairwise);
    const ComplexMatrix outgoing = random_matrix(dense.orders, 1, 3);
    for (const Complex k : {Complex(1e-25), {1e-7, 1e-8}, {0.3, 0}, {2, 0.3}, {10, 0}, {3, -0.01}, {1, -0.5}}) {
        const Form form = k.imag() > 0 ? Form::transposed : Form::plain;
        const System system(dense, k);
        ComplexMatrix expected(dense.orders, 1);
        system.for_each_link([&](const Link& link, ConstComplexView block) {
            for (auto [to, from] : link.pairs) {
                if (form == Form::transposed) std::swap(to, from);
                kernels::add_product(block, dense.orders_of(from, outgoing.view()),
                                     dense.orders_of(to, expected.view()), form);
            }
        });
        for (const CouplingMethod method : fast_methods(dense)) {
            CAPTURE(layout, k, method);
            const Cluster fast = coupled_by(dense, method);
            CHECK(relative_gap(System(fast, k).translate(outgoing, form).values(), expected.values()) < 1e-9);
        }
    }
}

TEST_CASE("The fast and the dense solve agree to the tolerance") {
    const std::string layout = GENERATE("square", "row", "honeycomb", "cloud", "clumps");
    constexpr double tolerance = 1e-7;
    const std::vector<PlacedBody> bodies = mixed_array(named_places(layout));
    const Cluster dense = coupled_by(cluster_of_order(bodies, 7, 6, tolerance), CouplingMethod::pairwise);
    for (const Complex k : {Complex(1e-4), {2.5, 0.1}, {6, 0}}) {
        Response expected(dense, k, 2);
        const Wave wave = expected.scatter({}, {1});
        const Functional functional{std::vector<Complex>(5), wave.outgoing, wave.interior, wave.unknowns};
        const std::vector<Complex> projected = expected.project(functional);
        for (const CouplingMethod method : fast_methods(dense)) {
            CAPTURE(layout, k, method);
            const Cluster fast = coupled_by(dense, method);
            Response response(fast, k, 2);
            CHECK(relative_gap(response.scatter({}, {1}).outgoing, wave.outgoing) < tolerance);
            CHECK(relative_gap(response.project(functional), projected) < tolerance);
            CHECK(response.solve_steps() > 0);
            CHECK(response.solve_error() <= tolerance);
            CHECK(response.solve_steps() < 150);
        }
    }
}

TEST_CASE("A fine skeleton gives the dense system's response and determinant") {
    const double k = GENERATE(1e-3, 3.0);
    const Cluster cluster = cluster_of_order(mixed_array(random_places(150, 9)), 5, k, 1e-3);
    const System system(cluster, k);
    std::vector<BlockLu> inverses;
    inverses.reserve(std::ssize(cluster.shapes));
    for (Index s = 0; s < std::ssize(cluster.shapes); ++s) inverses.emplace_back(system.blocks(s).system);
    const ScatteringMatrices scattering(system, inverses);
    const std::vector<int> orders(cluster.shapes.size(), 2);
    const LowOrderLu dense(system, scattering, orders);
    const auto skeleton = make_skeleton_response(system, scattering, std::vector(cluster.size(), 2), 1e-6);
    CHECK(std::abs(skeleton->log_determinant().real() - dense.log_modulus()) < 1e-2);

    ComplexMatrix expected(cluster.orders, 1);
    for (Index b = 0; b < cluster.size(); ++b) {
        if (!scattering.of(b).is_diagonal()) continue;
        cluster.orders_of(b, expected.view())(cluster.shape_of(b).order + b % 3 - 1, 0) = 1;
    }
    ComplexMatrix found = skeleton->arriving(scattering.times(expected, Form::plain));
    add_to(expected, found);
    dense.apply(expected, Form::plain);
    CHECK(relative_gap(scattering.times(found, Form::plain).values(),
                       scattering.times(expected, Form::plain).values()) < 1e-4);
}

TEST_CASE("The host couples few bodies pairwise, a lattice by FFT and a cloud by multipoles") {
    const auto method = [](const std::vector<Point>& places) {
        return cluster_of_order(mixed_array(places), 6, 4, 1e-6).coupling->method();
    };
    CHECK(method(random_places(20, 4)) == CouplingMethod::pairwise);
    CHECK(method(lattice_places(15, 15, {1, 0}, {0, 1})) == CouplingMethod::lattice);
    CHECK(method(random_places(200, 11)) == CouplingMethod::multipole);
}

}  // namespace
}  // namespace gemsem::test
