// The finders on their own, without the host's second search to make up for them.
#include "gemsem/root_tools.hpp"
#include "problems.hpp"

namespace gemsem::test {
namespace {

using rootfinding::RefinedRoot;
using Types = std::vector<std::string>;
using namespace std::complex_literals;

struct Run final : MatrixFunction, RootSink {
    Run(SearchProblem given, const Chain& finders) : problem(std::move(given)) {
        std::vector<RefinedRoot> before;
        std::vector<Root> previous = problem.guesses;
        for (const auto& finder : finders) {
            roots.clear();
            finder.instance->find(*this, {problem.window, problem.tolerance, previous, &finder != &finders.back()},
                                  *this);
            before = roots;
            previous.assign(before.begin(), before.end());
        }
    }

    Index size() const override { return problem.size; }
    void evaluate(std::span<const Complex> points, MatrixVisitor& visitor) const override {
        for (Index i = std::ssize(points); i-- > 0; ++evaluations) visitor.visit(i, at(points[i]));
    }
    void add(const Root& root) override {
        roots.push_back({root.position, root.multiplicity, ComplexMatrix(root.null_vectors)});
    }
    ComplexMatrix at(Complex z) const {
        ComplexMatrix matrix(size(), size());
        problem.matrix(z, matrix);
        return matrix;
    }

    SearchProblem problem;
    std::vector<RefinedRoot> roots;
    mutable Index evaluations = 0;
};

Types global_chain() {
    Types types = GENERATE(Types{"contour"}, Types{"kowalczyk"}, Types{"kowalczyk", "wolgamot"});
    UNSCOPED_INFO(types.front() << " ... " << types.back());
    return types;
}

TEST_CASE("the modes of a lossy waveguide, with a branch point on the window's edge") {
    const auto f = [](Complex z) {
        const Complex q = std::sqrt(1.5835 * 1.5835 - z * z);
        const Complex s = std::sqrt(z * z - (0.065 - 4i) * (0.065 - 4i));
        const Complex c = std::sqrt(z * z - 1.0);
        const double thickness = 2 * pi * 1.81 / 0.6328;
        return (s + c) * std::cos(q * thickness) + (s * c / q - q) * std::sin(q * thickness);
    };
    const Run run(scalar(f, {{1, 2.5}, {-1, 1}}), chain(global_chain()));
    // As published with Kowalczyk's GRPF.
    check_roots(run.roots,
                {1.09675254341 - 0.00019714688i, 1.24045447136 - 0.00013382215i, 1.35314042918 - 0.00008613919i,
                 1.43979554425 - 0.00005200167i, 1.50416986640 - 0.00002802944i, 1.54869224388 - 0.00001210101i,
                 1.57486304575 - 0.00000297462i},
                1e-9);
}

TEST_CASE("kowalczyk reports no pole as a root, whatever its first mesh") {
    const auto f = [](Complex z) {
        const Complex e = 5.0 - 2i;
        const Complex m = 1.0 - 2i;
        return e * e * z * z + std::pow(z * std::tan(z), 2) - e * e * std::pow(2 * pi / 30, 2) * (e * m - 1.0);
    };
    const double step = GENERATE(0.5, 0.25, 0.2, 0.1999, 0.1);
    CAPTURE(step);
    Chain finders = chain(GENERATE(Types{"kowalczyk"}, Types{"kowalczyk", "wolgamot"}));
    finders[0].instance = bundled<RootFinder>("kowalczyk", {{"step", step}});
    std::vector<Complex> expected{1.624715288 - 0.182095878i, 1.520192978 + 0.173670452i, 0.515113099 - 0.507111597i};
    for (int i = 0; i < 3; ++i) expected.push_back(-expected[i]);
    check_roots(Run(scalar(f, {{-2, 2}, {-2, 2}}), finders).roots, expected, 2e-9);
}

TEST_CASE("424 roots of a function that ranges over 290 orders of magnitude") {
    const auto f = [](Complex z) {
        return std::pow(z, 50) + std::pow(z, 12) - 5.0 * std::sin(20.0 * z) * std::cos(12.0 * z) - 1.0;
    };
    const Run run(scalar(f, {{-20.3, 20.7}, {-20.3, 20.7}}), chain(global_chain()));
    CHECK(run.roots.size() == 424);
    const auto is_wrong = [&](const RefinedRoot& root) {
        const auto is_it = [&](const RefinedRoot& other) { return std::abs(other.position - root.position) < 1e-6; };
        return root.multiplicity != 1 || std::count_if(run.roots.begin(), run.roots.end(), is_it) != 1 ||
               std::abs(f(root.position)) > 1e-4 * std::abs(f(root.position + 1e-6));
    };
    CHECK(std::count_if(run.roots.begin(), run.roots.end(), is_wrong) == 0);
}

TEST_CASE("close roots of a scalar function stay apart, and equal ones are one") {
    const double d = GENERATE(1e-2, 1e-5, 1e-7, 0.0);
    CAPTURE(d);
    const std::vector<Complex> roots{3, 3 + d, 3 + 2 * d, 8, 8 + 2 * d, 8.0 + 1i * d};
    const auto f = [&](Complex z) {
        Complex value = 1;
        for (const Complex root : roots) value *= z - root;
        return value;
    };
    const Run run(scalar(f, {{0, 10}, {-1, 1}}), chain(global_chain()));
    check_roots(run.roots, roots, 3e-9);
}

TEST_CASE("no false root where there is none") {
    const auto matrix = [](Complex z, ComplexView m) {
        for (Index i = 0; i < m.rows; ++i) m(i, i) = z + (i + 1.0);
    };
    const Index size = 60;
    CHECK(Run({size, matrix, {{-3.6, -3.4}, {-0.1, 0.1}}, {}, 1e-9}, chain(global_chain())).roots.empty());
}

TEST_CASE("sharp, close and multiple roots of a matrix come with their null spaces, in any unit") {
    std::vector<Complex> roots{0.02 - 0.001i, 1.0 - 1e-15i, 2.0 - 0.3i,      2.0 - 0.3i,  2.5 - 1e-9i,
                               2.5 - 1e-9i,   3.0 - 0.5i,   3.000001 - 0.5i, 4.0 - 0.999i};
    roots.insert(roots.end(), 5, 3.5 - 0.1i);
    const double unit = GENERATE(1e-3, 1e5);
    const Run run(dense(roots, {{1e-4, 5}, {-1, 0.05}}, unit), chain(global_chain()));
    for (Complex& root : roots) root *= unit;
    check_roots(run.roots, roots, 1e-11 * unit);
    for (const RefinedRoot& root : run.roots) {
        CAPTURE(root.position);
        const ComplexMatrix matrix = run.at(root.position);
        REQUIRE(root.null_vectors.columns() == root.multiplicity);
        CHECK(frobenius_norm(product(matrix, root.null_vectors)) < 1e-11 * frobenius_norm(matrix));
        ComplexMatrix gram = product(root.null_vectors, root.null_vectors, Form::adjoint);
        for (Index i = 0; i < gram.rows(); ++i) gram(i, i) -= 1.0;
        CHECK(largest_entry(gram) < 1e-13);
    }
}

TEST_CASE("a Jordan block is a double root with one null vector") {
    const auto matrix = [](Complex z, ComplexView m) {
        m(0, 0) = m(1, 1) = std::sin(z - 1.0);
        m(0, 1) = m(2, 2) = 1;
    };
    const Run run({3, matrix, {{0, 2.1}, {-1, 0.7}}, {}, 1e-6}, chain(global_chain()));
    check_roots(run.roots, {1, 1}, 1e-6);
    REQUIRE(run.roots.size() == 1);
    REQUIRE(run.roots[0].null_vectors.columns() == 1);
    CHECK(std::abs(run.roots[0].null_vectors(0, 0)) > 1 - 1e-10);
}

TEST_CASE("a root at zero, and roots on the nodes of the first mesh") {
    const auto f = [](Complex z) { return std::exp(2 * pi * 1i * z) - 1.0; };
    check_roots(Run(scalar(f, {{-2.5, 2.5}, {-2.5, 2.5}}), chain(global_chain())).roots, {-2, -1, 0, 1, 2}, 1e-9);
}

TEST_CASE("wolgamot splits a close pair, merges guesses and drops those that lead nowhere") {
    const std::vector<Complex> roots{1.0 - 0.1i, 1.00001 - 0.1i, 2.0 - 0.2i};
    SearchProblem problem = dense(roots, {{0.5, 9}, {-1, 0.05}});
    problem.guesses = {{1.003 - 0.1i}, {2.01 - 0.2i}, {1.99 - 0.21i}, {8.0 - 0.5i}};
    check_roots(Run(problem, chain({"wolgamot"})).roots, roots, 1e-12);
}

TEST_CASE("kowalczyk's step is a frequency") {
    const Chain finders{{bundled<RootFinder>("kowalczyk", {{"step", 85.75}}, {.speed = 343}), "kowalczyk"}};
    CHECK(Run(scalar([](Complex z) { return std::exp(z); }, {{0, 2}, {-1, 0}}), finders).evaluations == 9 * 5);
}

TEST_CASE("the winding number sees a double root on whichever side of an edge it lies, and none on it") {
    const double depth = GENERATE(1e-2, 1e-6, -1e-6, 0.0);
    for (int i = 1; i < 50; ++i) {
        const Complex root{0.1 * i, -depth};
        CAPTURE(root);
        const auto f = [&](Complex z) { return (z - root) * (z - root) * std::exp(30i * z + z * z); };
        const Run function(scalar(f, {{0, 5}, {-1, 0}}), {});
        const auto winding =
            rootfinding::WindingCounter(function, function.problem.window).count(function.problem.window, {});
        REQUIRE(winding.obstacle.has_value() == (depth == 0));
        CHECK(winding.missing == (depth > 0 ? 2 : 0));
    }
}

TEST_CASE("kowalczyk refuses a first mesh that would exhaust the memory") {
    const Chain finders{{bundled<RootFinder>("kowalczyk", {{"step", 1e-9}}), "kowalczyk"}};
    CHECK_THROWS_AS(Run(dense({}, {{1, 2}, {-1, 0}}), finders), std::invalid_argument);
}

}  // namespace
}  // namespace gemsem::test
