// Snapshots go through panels, patches and key frames. Probes go through none of them, and so check them all.
#include <fmt/ranges.h>

#include "runs.hpp"

namespace gemsem::test {
namespace {

constexpr Index snapshot_side = 21;

/// Keeps the potential and the pressure on the grid's diagonal.
class DiagonalTraces final : public FieldSink {
public:
    static constexpr Index points = snapshot_side;
    Traces traces;

    bool wants_pressure() const override { return true; }
    void grid(std::span<const double>, std::span<const double>, std::span<const double> times) override {
        traces.potential.reset(points, std::ssize(times));
        traces.pressure = traces.potential;
    }
    void snapshot(Method, Index time, std::span<const double> values) override { keep(values, traces.potential, time); }
    void pressure_snapshot(Method, Index time, std::span<const double> values) override {
        keep(values, traces.pressure, time);
    }

private:
    static void keep(std::span<const double> values, RealMatrix& kept, Index time) {
        for (Index i = 0; i < points; ++i) kept(i, time) = values[i * (snapshot_side + 1)];
    }
};

/// Snapshots of the square from `low` to `high`, and probes on its diagonal at the same times.
void check_against_probes(const std::string& scatterers, const std::string& keys, Interval side,
                          const std::string& times, double tolerance) {
    const double spacing = side.width() / (snapshot_side - 1);
    std::vector<std::string> probes;
    probes.reserve(snapshot_side);
    for (Index i = 0; i < snapshot_side; ++i) probes.push_back(fmt::format("[{0}, {0}]", side.low + i * spacing));
    DiagonalTraces sink;
    const Results results =
        solved(scatterers,
               fmt::format(R"({0}, "gem": {{}}, "tolerance": {1}, "probes": {{"points": [{2}], "times": {3}}},
                       "snapshots": {{"times": {3}, "x": [{4}, {5}], "y": [{4}, {5}], "spacing": {6}}})",
                           keys, tolerance, fmt::join(probes, ", "), times, side.low, side.high, spacing),
               &sink);
    const Traces& expected = results.gem->traces;
    const auto largest = [](const RealMatrix& values) {
        return difference(values, RealMatrix(values.rows(), values.columns()));
    };
    CHECK(results.gem->path == "damped");
    CHECK(difference(sink.traces.potential, expected.potential) < 0.1 * tolerance * largest(expected.potential));
    CHECK(difference(sink.traces.pressure, expected.pressure) < 0.3 * tolerance * largest(expected.pressure));
}

TEST_CASE("Hundreds of snapshots, and their pressures, equal the probes, inside a dense body too") {
    check_against_probes(
        R"({"type": "cylinder-array", "centres": [[0.02, 0]], "radius": 0.05, "material": {"speed": 200, "density": 5}},
           {"type": "split-ring", "radius": 0.04, "half_opening": 0.5, "centre": [0.13, 0.11]})",
        R"j("medium": {"speed": 343, "density": 1.2}, "domain": {"x": [-0.5, -0.06], "y": [-0.22, 0.22]},
            "initial": {"potential": "(1 + 10*y)*exp(-500*((x + 0.28)^2 + y^2))"})j",
        {-0.2, 0.2}, R"({"from": 0, "to": 0.002, "count": 300})", 1e-7);
}

TEST_CASE("Late snapshots of an array, where the damped path magnifies noise most, equal the probes") {
    const std::string times = GENERATE(R"({"from": 0, "to": 24, "count": 6})", R"({"from": 0, "to": 24, "count": 60})");
    check_against_probes(
        R"({"type": "cylinder-array", "radius": 0.2,
            "layout": {"type": "lattice", "count": [8, 8], "step": [1, 1], "start": [0.5, 0]}})",
        R"j("incident": {"type": "plane-wave", "direction": 0.3, "signal": "exp(-(t - 6)^2) + exp(-2*(t - 19)^2)"})j",
        {-1, 8}, times, 1e-4);
}

}  // namespace
}  // namespace gemsem::test
