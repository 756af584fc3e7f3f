// The host's search: what it costs, and that it believes no finder.
#include "gemsem/errors.hpp"
#include "gemsem/root_tools.hpp"
#include "problems.hpp"

namespace gemsem::test {
namespace {

using namespace std::complex_literals;

const std::vector<Complex> five{1.0 - 0.01i, 2.0 - 0.3i, 2.0 - 0.3i, 3.0 - 1e-12i, 4.0 - 0.7i};
constexpr Rectangle window{{0.01, 5}, {-1, 0.05}};

/// The finder `contour`, with each root passed through a fault.
class Faulty final : public RootFinder {
public:
    using Fault = std::function<void(Root, const RootProblem&, RootSink&)>;
    explicit Faulty(Fault fault) : fault_(std::move(fault)) {}

    void find(const MatrixFunction& function, const RootProblem& problem, RootSink& roots) const override {
        struct Sink final : RootSink {
            std::function<void(const Root&)> pass;
            void add(const Root& root) override { pass(root); }
        } sink;
        sink.pass = [&](const Root& root) { fault_(root, problem, roots); };
        bundled<RootFinder>("contour")->find(function, problem, sink);
    }
    bool is_global() const override { return true; }

private:
    Fault fault_;
};

SearchResult search_with(const Faulty::Fault& fault) {
    return search_roots(dense(five, window), Chain{{std::make_shared<Faulty>(fault), "faulty"}});
}

bool is_at(const Root& root, Complex z) {
    return std::abs(root.position - z) < 1e-6;
}

void check_complete(const SearchResult& result, const std::vector<Complex>& roots) {
    CHECK(result.unconfirmed.empty());
    check_roots(result.roots, roots, 1e-10);
    for (const ConfirmedRoot& root : result.roots) CHECK(root.residual < 1e-11);
}

void check_names_only(const SearchResult& result, Complex lost) {
    REQUIRE(result.unconfirmed.size() == 1);
    CHECK(result.unconfirmed[0].contains(lost));
    CHECK(result.unconfirmed[0].x.width() < 0.2);
}

TEST_CASE("a search is cheap, and cheaper with good guesses") {
    std::vector<Complex> roots;
    for (int i = 1; i <= 46; ++i) {
        roots.emplace_back(0.32 * i + 0.1 * std::sin(i), -0.9 * std::pow(std::sin(2.3 * i), 6));
    }
    SearchProblem problem = dense(roots, {{1e-3, 15}, {-1, 0.1}});
    const SearchResult cold = search_roots(problem, chain({"contour"}));
    check_complete(cold, roots);
    CHECK(std::ranges::is_sorted(cold.roots, {}, [](const ConfirmedRoot& root) { return root.position.real(); }));
    CHECK(cold.evaluations + cold.check_evaluations < 1500);

    for (const Complex root : roots) problem.guesses.push_back({root + 1e-6});
    const SearchResult warm = search_roots(problem, chain({"contour"}));
    check_complete(warm, roots);
    CHECK(warm.evaluations < cold.evaluations);

    const SearchResult box = search_roots(dense(five, {{2.99, 3.02}, {-0.01, 0.01}}), chain({"contour"}));
    check_complete(box, {five[3]});
    CHECK(box.evaluations + box.check_evaluations < 100);
}

/// The finder `contour` on a function of its own: the host's, times a factor that has no zero but turns the phase.
class Rescaling final : public RootFinder {
public:
    void find(const MatrixFunction& function, const RootProblem& problem, RootSink& roots) const override {
        bundled<RootFinder>("contour")->find(Rescaled(function), problem, roots);
    }
    bool is_global() const override { return true; }

private:
    struct Rescaled final : MatrixFunction {
        explicit Rescaled(const MatrixFunction& function) : given(function) {}
        Index size() const override { return given.size(); }
        void evaluate(std::span<const Complex> points, MatrixVisitor& visitor) const override {
            rootfinding::evaluate_each(given, points, [&](Index point, ComplexView matrix) {
                for (Complex& value : matrix.column(0)) value *= std::exp(1i * points[point]);
                visitor.visit(point, matrix);
            });
        }
        const MatrixFunction& given;
    };
};

TEST_CASE("the check reuses the determinants of the host's own function, and of no other") {
    const SearchResult shared = search_roots(dense(five, window), chain({"contour"}));
    const SearchResult apart = search_roots(dense(five, window), Chain{{std::make_shared<Rescaling>(), "rescaling"}});
    check_complete(shared, five);
    check_complete(apart, five);
    CHECK(2 * shared.check_evaluations < apart.check_evaluations);
}

TEST_CASE("roots about one tolerance apart are each counted once") {
    const double spacing = GENERATE(0.3e-9, 0.9e-9, 1.1e-9, 3e-9);
    CAPTURE(spacing);
    std::vector<Complex> roots;
    for (const double offset : {0.0, 1.0, 1.9, 3.1, 3.1, 4.0, 5.3}) roots.push_back(1.0 - 0.01i + offset * spacing);
    const SearchResult result = search_roots(dense(roots, window), chain({"contour"}));
    CHECK(result.unconfirmed.empty());
    int total = 0;
    for (const ConfirmedRoot& root : result.roots) total += root.multiplicity;
    CHECK(total == 7);
}

TEST_CASE("a root that the finder always drops is caught and its place named") {
    const Complex lost = GENERATE(from_range(five));
    check_names_only(search_with([&](Root root, const RootProblem&, RootSink& sink) {
                         if (!is_at(root, lost)) sink.add(root);
                     }),
                     lost);
}

TEST_CASE("a root that the finder overlooks in a large window is recovered") {
    check_complete(search_with([](Root root, const RootProblem& problem, RootSink& sink) {
                       if (!is_at(root, five[1]) || problem.window.x.width() < 1) sink.add(root);
                   }),
                   five);
}

TEST_CASE("invented, repeated and miscounted roots are put right") {
    check_complete(search_with([](Root root, const RootProblem&, RootSink& sink) {
                       sink.add({root.position, 3 - root.multiplicity});
                       sink.add({root.position * (1 + 2e-9)});
                       sink.add({root.position + 0.1});
                       sink.add({root.position + 100.0});
                   }),
                   five);
}

TEST_CASE("a false claim does not make up for a dropped root") {
    const Root substitute = GENERATE(Root{five[0] + 1e-4}, Root{five[4], 2}, Root{five[4]});
    check_names_only(search_with([&](Root root, const RootProblem&, RootSink& sink) {
                         sink.add(is_at(root, five[0]) ? substitute : root);
                     }),
                     five[0]);
}

TEST_CASE("a finder that breaks its contract is named") {
    const ComplexMatrix too_short(2, 1);
    const std::vector<Faulty::Fault> faults{
        [](Root, const RootProblem&, RootSink& sink) { sink.add({std::nan("")}); },
        [](Root root, const RootProblem&, RootSink& sink) {
            sink.add({root.position, 0});
        },
        [&](Root root, const RootProblem&, RootSink& sink) {
            sink.add({root.position, 1, too_short});
        },
        [](Root, const RootProblem&, RootSink&) { throw std::logic_error("broken"); }};
    for (const Faulty::Fault& fault : faults) {
        CHECK_THROWS_AS(search_with(fault), PluginError);
        CHECK_THROWS_WITH(search_with(fault), Catch::Matchers::StartsWith("the plugin 'faulty'"));
    }
}

TEST_CASE("an edge through a root moves outward") {
    const Chain finders = chain({GENERATE("contour", "kowalczyk")});
    const SearchResult result = search_roots(dense(five, {{1, 4}, {-0.7, 0}}), finders);
    check_complete(result, five);
    CHECK(result.searched.y.high > 0);
    CHECK(result.searched.y.high < 0.01);
}

TEST_CASE("a pole, a branch cut, noise or a gap in the function leaves the count unconfirmed") {
    const std::vector<std::function<Complex(Complex)>> faults{
        [](Complex z) { return 1.0 / (z - 1.5); }, [](Complex z) { return std::sqrt(1.5 - z); },
        [](Complex z) { return z.real() > 1.5 ? std::polar(1.0, 1e15 * std::norm(z)) : 1.0; },
        [](Complex z) { return z.real() > 1.5 ? std::nan("") : 1.0; }};
    const std::size_t i = GENERATE(0, 1, 2, 3);
    CAPTURE(i);
    const auto f = [&](Complex z) { return (z - 0.5) * faults[i](z); };
    const SearchResult result = search_roots(scalar(f, {{0, 2}, {-1, 1}}), chain({"contour"}));
    CHECK(!result.unconfirmed.empty());
    CHECK(result.evaluations + result.check_evaluations < 200'000);
}

}  // namespace
}  // namespace gemsem::test
