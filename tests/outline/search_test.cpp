// The search for resonances on a coarser wall.
#include "gemsem/outline.hpp"
#include "gemsem/search_solvers.hpp"
#include "outline/shapes.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

BodyOutline upright_rectangle(double height) {
    const std::vector<Point> vertices{{-0.5, -height / 2}, {0.5, -height / 2}, {0.5, height / 2}, {-0.5, height / 2}};
    return outline_through(vertices, {}, BodyOutline::Kind::closed);
}

/// A square whose search solver is that of a rectangle, and so splits its double roots.
class CarelessSquare final : public OutlineBody, public SearchSolvers {
public:
    CarelessSquare() : OutlineBody(upright_rectangle(1), WallModel()) {}

    Solver* make_search_solver(const Resolution& resolution) const override { return other_.make_solver(resolution); }
    const void* extension(std::string_view name) const override {
        return name == SearchSolvers::id ? static_cast<const SearchSolvers*>(this) : OutlineBody::extension(name);
    }

private:
    OutlineBody other_{upright_rectangle(1.0001), WallModel()};
};

}  // namespace

TEST_CASE("The search solver has fewer unknowns than the plain one") {
    const OutlineBody square(upright_rectangle(1), WallModel());
    const Resolution resolution{.wavenumber = 4, .tolerance = 1e-7, .order = square.order(4, 1e-7)};
    const std::unique_ptr<Solver> plain(square.make_solver(resolution));
    const std::unique_ptr<Solver> search(square.optional<SearchSolvers>()->make_search_solver(resolution));
    CHECK(search->unknowns() < plain->unknowns());
}

TEST_CASE("A double root survives the coarser wall, and a search solver that breaks its promise") {
    Case problem = parsed_case(R"("scatterers": [)" + polygon(unit_square) +
                               R"(], "resonances": {"real": [0.5, 1.2], "imag": [-1.4, -0.7], "fields": false})");
    const Results honest = solve(problem, {});
    problem.bodies[0].body = std::make_shared<CarelessSquare>();
    const Results careless = solve(problem, {});
    // By the square's symmetry, its lowest mode is the pair of dipoles.
    for (const Results* results : {&honest, &careless}) {
        CHECK(results->converged());
        REQUIRE(results->resonances->found.size() == 1);
        CHECK(results->resonances->found[0].multiplicity == 2);
    }
    CHECK(std::abs(honest.resonances->found[0].omega - careless.resonances->found[0].omega) < 1e-9);
}
