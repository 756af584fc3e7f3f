// The laboratory's keys: hertz, pressures, named media and several waves.
#include "case/cases.hpp"
#include "gemsem/errors.hpp"

namespace gemsem::test {
namespace {

const std::string disc = R"("scatterers": [{"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.5,
                                            "material": {"speed": 1, "density": 6}}])";

std::string refusal(const std::string& members) {
    try {
        build(members);
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

}  // namespace

TEST_CASE("a named medium implies SI, and frequencies are in cycles") {
    const std::string tone = R"("incident": {"type": "plane-wave"}, "harmonic": {"frequency": [50, 440]})";
    const BuiltCase air = build(tone + R"(, "medium": "Air")");
    CHECK(air.problem.si_units);
    CHECK(air.problem.medium.speed == 343);
    CHECK(air.problem.medium.density == 1.2);
    CHECK(air.problem.harmonic->omega == std::vector{2 * pi * 50, 2 * pi * 440});
    CHECK(CaseFile::parse(air.resolved, ".").build(registry()).resolved == air.resolved);
    CHECK_FALSE(build(tone).problem.si_units);

    CaseFile sea = CaseFile::parse("{" + tone + R"(, "medium": "water"})", ".");
    sea.set("medium.speed=1500");
    CHECK(sea.build(registry()).problem.medium.speed == 1500);
    CHECK(sea.build(registry()).problem.medium.density == 1000);
}

TEST_CASE("a band and a least Q give the window that holds every such resonance") {
    const ResonanceStage stage =
        *build(disc + R"(, "resonances": {"frequency": [1, 3], "min_q": 10})").problem.resonances;
    CHECK(stage.window.x.low == 2 * pi);
    CHECK(std::abs(stage.window.x.high / (-2 * stage.window.y.low) - 10) < 1e-12);
    CHECK(stage.window.y.high == 0);
    CHECK(build(disc + R"(, "resonances": {"frequency": [1, 3]})").problem.resonances->min_q == 5);
}

TEST_CASE("each incident wave keeps its own drive") {
    const Case problem = build(R"j("harmonic": {"omega": 1}, "gem": {}, "incident": [
        {"type": "plane-wave", "through": [1, 2], "pressure": "2*3", "amplitude": 0.5, "phase": 1},
        {"type": "line-source", "position": [3, 4], "pressure": "exp(-t)", "distance": 2, "delay": 7}])j")
                             .problem;
    REQUIRE(problem.incident.size() == 2);
    const Incident& tone = problem.incident[0];
    CHECK(std::get<PlaneWave>(tone.source).through == Point{1, 2});
    CHECK(tone.amplitude == 3);
    CHECK(tone.phase == 1);
    CHECK_FALSE(tone.signal);
    const Incident& pulse = problem.incident[1];
    CHECK(pulse.signal);
    CHECK(pulse.quantity == Incident::Quantity::pressure);
    CHECK(pulse.distance == 2);
    CHECK(pulse.delay == 7);
}

TEST_CASE("samples before t = 0 count in a pressure, and in a signal once it is delayed") {
    const Workspace work;
    work.write("s.csv", "t,value\n-2,1\n-1,1\n0,1\n0.5,1\n2,1\n");
    const auto wave = [&](const std::string& keys) {
        return build(R"("gem": {}, "incident": {"type": "plane-wave", )" + keys + R"(: {"file": "s.csv"}})",
                     work.path());
    };
    CHECK(wave(R"("pressure")").problem.incident[0].start == -2);
    CHECK(wave(R"("pressure")").problem.incident[0].sample_times == std::vector<double>{-2, -1, 0, 0.5, 2});
    CHECK(wave(R"("signal")").problem.incident[0].start == 0);
    CHECK(contains(wave(R"("signal")").warnings.at(0), R"(add "delay": 2)"));
    CHECK(wave(R"("delay": 2, "signal")").problem.incident[0].start == -2);
    CHECK(wave(R"("delay": 2, "signal")").warnings.empty());
}

TEST_CASE("an initial pressure becomes a rate by the density at each point") {
    const Case problem =
        build(evolved + ", " + disc + R"(, "medium": {"density": 2}, "initial": {"pressure": 12})").problem;
    CHECK(value_at(problem.initial->rate, {1, 0}) == -6);
    CHECK(value_at(problem.initial->rate, {0, 0}) == -2);
}

TEST_CASE("a frequency rule that the case leaves out is not stated when the stored case runs again") {
    const std::string pulse = evolved + R"(, "initial": {"potential": 1})";
    CHECK_FALSE(CaseFile::parse(build(pulse).resolved, ".").build(registry()).problem.gem->frequency_quadrature_stated);
    const GemStage stage = *build(changed(pulse, "{}", R"({"frequency_quadrature": {"type": "adaptive"}, "path": "real",
                                                         "lowpass_frequency": 3})"))
                                .problem.gem;
    CHECK(stage.frequency_quadrature_stated);
    CHECK_FALSE(stage.space_quadrature_stated);
    CHECK(stage.path == GemPath::real);
    CHECK(stage.lowpass_frequency == 3);
}

TEST_CASE("the laboratory's keys are refused where they clash or nothing reads them") {
    const auto tone = [](const std::string& wave) { return R"("harmonic": {"omega": 1}, "incident": )" + wave; };
    const auto pulse = [](const std::string& keys) {
        return R"("gem": {}, "incident": {"type": "plane-wave", )" + keys + "}";
    };
    for (const auto& [members, cause] : std::map<std::string, std::string>{
             {lit + R"(, "medium": "oil")", "the word air or water"},
             {changed(lit, R"("omega": 1)", R"("omega": 1, "frequency": 1)"), R"(harmonic: give either "frequency")"},
             {changed(lit, R"("omega": 1)", ""), R"(harmonic: give either "frequency")"},
             {disc + R"(, "resonances": {"frequency": [1, 2], "imag": [-1, 0]})", "give either a band"},
             {disc + R"(, "resonances": {"real": [1, 2]})", "give either a band"},
             {disc + R"(, "resonances": {"real": [1, 2], "imag": [-1, 0], "min_q": 3})", "min_q: goes with"},
             {tone("[]"), "the list is empty"},
             {tone(R"([{"type": "plane-wave"}, 3])"), "incident[1]: 3 has no type"},
             {tone(R"({"type": "plane-wave", "amplitude": 0})"), "every amplitude is 0"},
             {tone(R"({"type": "plane-wave", "pressure": 0})"), "the pressure is 0"},
             {tone(R"({"type": "line-source", "position": [0, 0], "pressure": 1})"), R"(add the "distance")"},
             {tone(R"({"type": "line-source", "position": [0, 0], "distance": 1})"), "distance: nothing reads"},
             {pulse(R"("pressure": 1)"), "a number is a harmonic amplitude"},
             {pulse(R"("pressure": "t", "signal": "t")"), R"(give either "pressure" or "signal")"},
             {pulse(R"("signal": "t", "phase": 1)"), "incident.phase: only the stage"},
             {evolved + R"(, "initial": {"rate": 1, "pressure": 1})", R"(give either "pressure" or "rate")"}}) {
        INFO(members << "\n" << refusal(members));
        CHECK(contains(refusal(members), cause));
    }
}

}  // namespace gemsem::test
