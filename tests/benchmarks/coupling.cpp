// Times the coupling of many bodies at one frequency: coupling-benchmark [LAYOUT RE_K IM_K COUNT...]
//
// LAYOUT is random, lattice or row. The bodies are hard cylinders of radius 0.2, one in an area of 1.6, and their waves
// have the orders -8..8. Times are processor seconds on one thread.
#include <fmt/format.h>

#include <ctime>
#include <limits>
#include <random>

#include "cluster/fit.hpp"
#include "cluster/response.hpp"
#include "support/context.hpp"
#include "support/parsed_case.hpp"

namespace {

using namespace gemsem;

constexpr double area_per_body = 1.6;
constexpr double least_distance = 0.7;
constexpr int wave_order = 8;
constexpr double field_tolerance = 1e-6 / 30;

std::vector<Point> random_centres(Index count) {
    const double side = std::sqrt(area_per_body * count);
    std::mt19937 engine(1);
    std::vector<Point> centres;
    while (std::ssize(centres) < count) {
        const Point centre{side * std::ldexp(engine(), -32), side * std::ldexp(engine(), -32)};
        if (std::ranges::none_of(centres, [&](Point other) { return length(other - centre) < least_distance; })) {
            centres.push_back(centre);
        }
    }
    return centres;
}

std::vector<Point> lattice_centres(Index count, Index columns) {
    std::vector<Point> centres;
    for (Index b = 0; b < count; ++b) {
        const auto [row, column] = std::div(b, columns);
        centres.push_back(std::sqrt(area_per_body) * Point{static_cast<double>(column), static_cast<double>(row)});
    }
    return centres;
}

Cluster make_array(std::string_view layout, Index count, Complex k) {
    const PlacedBody cylinder =
        test::parsed_bodies(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.2})")[0];
    const Index columns = layout == "row" ? count : std::lround(std::sqrt(count));
    std::vector<PlacedBody> bodies;
    for (const Point centre : layout == "random" ? random_centres(count) : lattice_centres(count, columns)) {
        bodies.push_back(cylinder);
        bodies.back().placement.centre = centre;
    }
    Cluster cluster = arrange_cluster(bodies);
    cluster.wavenumber = std::abs(k);
    cluster.tolerance = field_tolerance;
    cluster.damped = k.imag() > 0;
    cluster.sources = {PlaneWave{0.3}};
    set_orders(cluster, {wave_order});
    return cluster;
}

template <class Work>
double least_seconds(int repeats, Work work) {
    double least = std::numeric_limits<double>::infinity();
    for (int i = 0; i < repeats; ++i) {
        const std::clock_t start = std::clock();
        work();
        least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    return least;
}

void report(std::string_view layout, Complex k, std::span<const Index> counts) {
    constexpr std::array names{"pairwise", "lattice", "multipole"};
    fmt::print("| Bodies | Method | Set-up, s | Product, s | Over the first | Solve, s | Steps | Residual |\n");
    fmt::print("|---|---|---|---|---|---|---|---|\n");
    double first = 0;
    for (const Index count : counts) {
        const Cluster cluster = make_array(layout, count, k);
        Response response(cluster, k);
        const ComplexMatrix outgoing = random_matrix(cluster.orders, 1, 1);
        const double set_up = least_seconds(1, [&] { response.system().coupling(); });
        const double product = least_seconds(5, [&] { response.system().translate(outgoing, Form::plain); });
        const double solve = least_seconds(1, [&] { response.scatter({}, {1}); });
        if (first == 0) first = product;
        fmt::print("| {} | {} | {:.3g} | {:.3g} | {:.3g} | {:.3g} | {} | {:.0e} |\n", count,
                   names[static_cast<int>(cluster.coupling->method())], set_up, product, product / first, solve,
                   response.solve_steps(), response.solve_error());
    }
}

}  // namespace

int main(int count, char** words) {
    try {
        const RunContext one_thread(1);
        std::vector<Index> counts;
        for (int i = 4; i < count; ++i) counts.push_back(std::stol(words[i]));
        if (counts.empty()) {
            report("random", 4, std::array<Index, 2>{1000, 10'000});
        } else {
            report(words[1], {std::stod(words[2]), std::stod(words[3])}, counts);
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
