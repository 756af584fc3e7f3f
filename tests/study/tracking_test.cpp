#include "study/tracking.hpp"

#include <random>

#include "gemsem/linalg.hpp"
#include "study/assignment.hpp"
#include "support/catch.hpp"

namespace gemsem::test {
namespace {

using Shape = std::vector<Complex>;
using Family = std::function<std::vector<Resonance>(double first, double last)>;

/// Mixed and scaled at random, as a solver's null vectors are.
Resonance resonance(double frequency, const std::vector<Shape>& shapes) {
    static std::uint32_t seed = 0;
    const Index count = std::ssize(shapes);
    ComplexMatrix columns(4, count);
    for (Index j = 0; j < count; ++j) std::ranges::copy(shapes[j], columns.column(j).begin());
    return {{frequency, -0.01}, static_cast<int>(count), 0, product(columns, random_matrix(count, count, ++seed))};
}

const Shape first_shape{1, 0, 0, 0};
const Shape second_shape{0, 1, 0, 0};

/// Two modes that are one double resonance where their frequencies agree.
std::vector<Resonance> pair_at(double first, double second) {
    if (first == second) return {resonance(first, {first_shape, second_shape})};
    return {resonance(first, {first_shape}), resonance(second, {second_shape})};
}

/// For each track, the real parts of its frequencies.
std::vector<std::vector<double>> follow(const std::vector<SweepAxis>& axes, const Family& family) {
    const ParameterSweep sweep(axes);
    Tracker tracker(sweep);
    for (Index run = 0; run < sweep.size(); ++run) {
        std::vector<Resonance> found = family(sweep.values(run).front().value, sweep.values(run).back().value);
        std::ranges::sort(found, {}, [](const Resonance& one) { return one.omega.real(); });
        tracker.add(run, found);
    }
    std::vector<std::vector<double>> paths;
    for (const Track& track : tracker.tracks()) {
        paths.emplace_back();
        for (const TrackPoint& point : track.points) paths.back().push_back(point.omega.real());
    }
    return paths;
}

using Paths = std::vector<std::vector<double>>;

double least_cost(const RealMatrix& cost, double limit, Index row, unsigned used) {
    if (row == cost.rows()) return 0;
    double least = limit + least_cost(cost, limit, row + 1, used);
    for (Index j = 0; j < cost.columns(); ++j) {
        if ((used >> j & 1U) != 0) continue;
        least = std::min(least, cost(row, j) + least_cost(cost, limit, row + 1, used | 1U << j));
    }
    return least;
}

TEST_CASE("the assignment is as cheap as the best of all") {
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial) {
        RealMatrix cost(trial % 6, trial / 6 % 6);
        for (double& entry : cost.values()) entry = std::uniform_real_distribution<>()(random);
        const std::vector<Index> columns = assign(cost, 0.6);
        double total = 0;
        for (Index i = 0; i < cost.rows(); ++i) total += columns[i] < 0 ? 0.6 : cost(i, columns[i]);
        CHECK(std::abs(total - least_cost(cost, 0.6, 0, 0)) < 1e-12);
    }
}

TEST_CASE("shape carries labels through a crossing at which position misleads") {
    const Paths paths = follow({{"p", {-1, 1}}}, [](double p, double) { return pair_at(50 + p, 50 - p); });
    CHECK(paths == Paths{{49, 51}, {51, 49}});
}

TEST_CASE("labels survive a run that falls on the crossing") {
    const Paths paths = follow({{"p", {-2, -1, 0, 1}}}, [](double p, double) { return pair_at(50 + p, 50 - p); });
    CHECK(paths == Paths{{48, 49, 50, 51}, {52, 51, 50, 49}});
}

TEST_CASE("a double resonance has two labels, and the lower goes to the lower frequency") {
    const double sense = GENERATE(-1, 1);
    const Paths paths =
        follow({{"p", {0, 1, 2}}}, [&](double p, double) { return pair_at(50 + sense * p, 50 - sense * p); });
    CHECK(paths == Paths{{50, 49, 48}, {50, 51, 52}});
}

TEST_CASE("modes of one shape are told apart by where they are heading") {
    const Paths paths = follow({{"p", {-5, -3, -1, 1, 3}}}, [](double p, double) {
        return std::vector{resonance(50 + p, {first_shape}), resonance(50 - p, {first_shape})};
    });
    CHECK(paths == Paths{{45, 47, 49, 51, 53}, {55, 53, 51, 49, 47}});
}

TEST_CASE("a mode that enters the window does not inherit the label of one that leaves, which may return") {
    const Paths paths = follow({{"p", {0, 1, 2}}}, [](double p, double) {
        return std::vector{resonance(50 + p, {p == 1 ? second_shape : first_shape})};
    });
    CHECK(paths == Paths{{50, 52}, {51}});
}

TEST_CASE("a row of similar modes is not shifted to make room") {
    const auto shape = [](double n) { return Shape{std::cos(0.5 * n), std::sin(0.5 * n), 0, 0}; };
    const Paths paths = follow({{"p", {0, 1}}}, [&](double p, double) {
        return std::vector{resonance(50 + p, {shape(p)}), resonance(51 + p, {shape(p + 1)})};
    });
    CHECK(paths == Paths{{50}, {51, 51}, {52}});
}

TEST_CASE("a failed run leaves a gap in a track, not an end") {
    const Paths paths = follow({{"p", {0, 1, 2}}}, [](double p, double) {
        return p == 1 ? std::vector<Resonance>() : pair_at(2 + p / 2, 5 - p / 2);
    });
    CHECK(paths == Paths{{2, 3}, {5, 4}});
}

TEST_CASE("labels hold across the lines of a sweep of two parameters") {
    const Paths paths = follow({{"a", {0, 1}}, {"b", {0, 2}}}, [](double a, double b) {
        return b == 0 ? std::vector{resonance(50 + a, {first_shape})} : pair_at(52 + a, 60 + a);
    });
    CHECK(paths == Paths{{50, 52, 51, 53}, {60, 61}});
}

}  // namespace
}  // namespace gemsem::test
