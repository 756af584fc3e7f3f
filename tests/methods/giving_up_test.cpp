// Every loop that refines says what it reached, and every part gets what it asks for.
#include "runs.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

/// Another quadrature, which asks for the resonances and counts those that it gets.
class ResonanceCounter final : public FrequencyQuadrature {
public:
    explicit ResonanceCounter(std::shared_ptr<const FrequencyQuadrature> inner) : inner_(std::move(inner)) {}

    FrequencyRule* make_rule(const FrequencyProblem& problem) const override {
        fewest = std::min(fewest, problem.resonances.size());
        return inner_->make_rule(problem);
    }
    bool needs_resonances() const override { return true; }

    mutable std::size_t fewest = std::numeric_limits<std::size_t>::max();

private:
    std::shared_ptr<const FrequencyQuadrature> inner_;
};

const std::string bump_in_ring =
    R"j("initial": {"potential": "exp(-3*((x - 0.2)^2 + y^2))"}, "domain": {"x": [-3, 3], "y": [-3, 3]},
    "resonances": {"real": [0, 4], "imag": [-0.4, 0]}, "probes": {"points": [[0, 0]], "times": [8]}, "tolerance": 1e-4, )j";

}  // namespace

TEST_CASE("A rule for all times gets the resonances if it needs them") {
    Case problem = parsed_case(R"("scatterers": [)" + paper_ring + "], " + bump_in_ring + R"("gem": {"omega_max": 4})");
    const auto counter = std::make_shared<ResonanceCounter>(problem.gem->frequency_quadrature.instance);
    problem.gem->frequency_quadrature.instance = counter;
    const std::size_t found = solve(problem).resonances->found.size();
    CHECK(found > 2);
    CHECK(counter->fewest >= found);
    CHECK(counter->fewest < 100);
}

TEST_CASE("The SEM checks its space quadrature") {
    const Results coarse =
        solved(paper_ring, bump_in_ring + R"("sem": {"space_quadrature": {"type": "midpoint-grid", "spacing": 0.3}})");
    const Results usual = solved(paper_ring, bump_in_ring + R"("sem": {})");
    CHECK(difference(coarse.sem->traces.potential, usual.sem->traces.potential) > 1e-4);
    CHECK(!coarse.converged());
    CHECK(usual.converged());
}

TEST_CASE("A time past the period of a sampled rule is a miss, however quiet the field half a period away") {
    const Results results = solved(
        "",
        R"j("incident": {"type": "plane-wave", "direction": 0, "signal": "(t - 6)*exp(-(t - 6)^2)*(2*(t - 6)^2 - 3)"},
        "gem": {"omega_max": "4*pi", "frequency_quadrature": {"type": "uniform", "points": 200}}, "tolerance": 1e-3,
        "probes": {"points": [[0, 0]], "times": [6.5, 106.5]})j");
    CHECK((warns(results, "alias-time") && !results.converged()));
}

TEST_CASE("What a filter passes is kept, however faint it is beside what the filter stops") {
    const Results results = solved("", R"j("incident": {"type": "plane-wave", "direction": 0,
        "signal": "(sin(60*t) + 1e-5)*exp(-(t - 8)^2) + 3e-7*exp(-(t - 25)^2)"}, "gem": {"lowpass_frequency": 2},
        "tolerance": 1e-3, "probes": {"points": [[0, 0]], "times": [8, 25]})j");
    CHECK(results.converged());
    CHECK(std::abs(results.gem->traces.potential(0, 1) - 3e-7) < 1e-8);
}

TEST_CASE("A distant line source is resolved as well as the plane wave that it tends to") {
    const std::string pair = R"({"type": "cylinder-array", "centres": [[0, 1.02], [0, -1.02]], "radius": 1})";
    const auto ratio = [&](const std::string& wave, double tolerance) {
        const ComplexMatrix field =
            solved(pair, fmt::format(R"("incident": {{{}}}, "harmonic": {{"omega": 2, "fields": false}},
            "tolerance": {}, "probes": {{"points": [[0, 0], [0.2, 0]]}})",
                                     wave, tolerance))
                .harmonic->potential;
        return field(1, 0) / field(0, 0);
    };
    CHECK(std::abs(ratio(R"("type": "line-source", "position": [-3e5, 0])", 1e-5) /
                       ratio(R"("type": "plane-wave", "direction": 0)", 1e-10) -
                   1.0) < 2e-5);
}

TEST_CASE("A signal that no pieces can resolve misses the tolerance, filtered or not") {
    const Results results =
        solved("", R"j("incident": {"type": "plane-wave", "direction": 0, "signal": "t < 1 ? sin(1e9*t) : 0"},
        "gem": {"lowpass_frequency": 1}, "probes": {"points": [[0, 0]], "times": [2]})j");
    CHECK(!results.converged());
}

TEST_CASE("Among many unknowns, no sharp resonance is lost in silence") {
    const std::string rings = R"({"type": "split-ring", "radius": 1, "half_opening": 0.002,
        "layout": {"type": "line", "count": 12, "step": [3.3, 0.2]}})";
    const auto on_path = [&](const std::string& path) {
        return solved(
            rings, R"j("incident": {"type": "line-source", "position": [0.2, 0.5], "signal": "exp(-((t - 11)/2.6)^2)"},
            "tolerance": 1e-5, "probes": {"points": [[-0.5, 0.3], [3.3, 0]], "times": [11, 20, 40]}, "gem": {"path": ")j" +
                       path + R"("})");
    };
    const Results real = on_path("real");
    const Results damped = on_path("damped");
    CHECK(damped.converged());
    const double error = difference(real.gem->traces.potential, damped.gem->traces.potential) / real.gem->peak;
    CHECK(error < real.gem->error_estimate.total + damped.gem->error_estimate.total);
}
