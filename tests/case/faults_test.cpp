// What is wrong or ambiguous makes the program stop with status 2, and say where, why and what to do.
#include "case/cases.hpp"

namespace gemsem::test {
namespace {

const std::string good_case = R"json({
"format": 1,
"parameters": {"gap": 0.5},
"medium": {"speed": 1},
"scatterers": [{"type": "split-ring", "radius": 1, "half_opening": "gap"},
               {"type": "cylinder-array", "centres": [[3, 0]], "radius": 0.5, "wall": "hard"}],
"initial": {"potential": "exp(-x^2 - y^2)"},
"domain": {"x": [-4, 4], "y": [-4, 4]},
"incident": {"type": "line-source", "position": [0, 2], "signal": "exp(-t)"},
"resonances": {"real": [0, 2], "imag": [-1, 0]},
"gem": {},
"probes": {"points": [[0, 0]], "times": {"from": 0, "to": 1, "step": 0.5}}
})json";

/// An edit of the good case, and what the message must then hold.
struct Fault {
    std::string from;
    std::string to;
    Words message;
};

void check_refused(const Workspace& work, const std::string& text, const Words& message, const Words& options = {}) {
    const Outcome outcome = work.run_case(text, options);
    INFO(outcome.err);
    CHECK(outcome.status == 2);
    CHECK_FALSE(work.has("out"));
    for (const std::string& part : message) {
        INFO(part);
        CHECK(contains(outcome.err, part));
    }
}

void check_faults(const std::vector<Fault>& faults) {
    for (const auto& [from, to, message] : faults) check_refused(Workspace(), changed(good_case, from, to), message);
}

const std::string potential = "exp(-x^2 - y^2)";
const std::string gem = R"("gem": {})";
const std::string hard = R"("wall": "hard")";

}  // namespace

TEST_CASE("the case that the faults start from is good") {
    CHECK(Workspace().check_case(good_case).status == 0);
    // A formula need not be finite within a solid.
    CHECK(Workspace().check_case(changed(good_case, potential, "exp(-x^2 - y^2)/hypot(x - 3, y)")).status == 0);
}

TEST_CASE("faults of syntax, keys and types") {
    check_faults({
        {gem + ",", gem, {"case.json:12:", "not valid JSON", "comma"}},
        {R"("speed")", "\u201cspeed\u201d", {"case.json:4:", "straight double quotes"}},
        {R"("format": 1)", "\"title\": \"\x95\x5c\x8e\xa6\"", {"case.json:2:", "save it as UTF-8"}},  // Shift JIS
        {R"("format": 1)", R"("format": 2, "novelty": 1)", {"case.json:2: format:", "newer", "upgrade"}},
        {"radius", "raduis", {"case.json:5: scatterers[0].raduis: unknown key; did you mean 'radius'?"}},
        {R"("format": 1)", R"("omega_max": 1)", {"omega_max: unknown key", R"(in "gem")"}},
        {"split-ring", "split_ring", {"case.json:5: scatterers[0].type:", "did you mean 'split-ring'?"}},
        {"split-ring", "uniform", {"'uniform' is a frequency quadrature, but a scatterer is needed"}},
        {"line-source", "linesource", {"case.json:9: incident:", "did you mean 'line-source'?"}},
        {"hard", "rigid", {"case.json:6: scatterers[1].wall: 'rigid' is not allowed; give hard or soft"}},
        {gem, gem + ",\n" + gem, {"case.json:12: gem: duplicate key, first given on line 11"}},
        {hard, R"("centers": [[9, 9]])", {"scatterers[1].centres: duplicate key"}},
        {R"("gap": 0.5)", R"("gap": 0.5, "gap": 1)", {"case.json:3: parameters.gap: duplicate key"}},
        {gem, R"("gem": true)", {"gem: true is not allowed; give an object"}},
    });
}

TEST_CASE("faults of values") {
    check_faults({
        {R"("radius": 1)", R"("radius": -1)", {"case.json:5: scatterers[0].radius: -1 is not allowed", "above 0"}},
        {R"("speed": 1)", R"("speed": -343)", {"case.json:4: medium.speed: -343 is not allowed", "above 0"}},
        {hard, R"("material": {"speed": 0})", {"scatterers[1].material.speed: 0 is not allowed"}},
        {R"("gap": 0.5)", R"("gap": 45)", {R"(half_opening: "gap" = 45)", "radians", R"("45*pi/180")"}},
        {R"("radius": 1)", R"("radius": 1, "orientation": 90)", {"orientation", R"("90*pi/180")"}},
        {gem, R"("gem": {"incident_orders": 2.7})", {"gem.incident_orders: 2.7", "whole number"}},
        {R"("format": 1)", R"("tolerance": 1e-15)", {"tolerance: 1e-15", "from 1e-10 to 0.01"}},
        {"[-1, 0]", "[0, 1]", {"case.json:10: resonances.imag: [0, 1]", "below the real axis"}},
        {"[-4, 4]", "[4, -4]", {"case.json:8: domain.x: [4, -4] is reversed"}},
        {"[0, 2], \"imag\"", "[2, 2], \"imag\"", {"resonances.real: [2, 2] is empty"}},
        {R"("from": 0)", R"("from": 3)", {"case.json:12: probes.times:", "reversed"}},
        {R"("from": 0)", R"("from": -1)", {"probes.times.from: -1", "at least 0"}},
        {R"("step": 0.5)", R"("step": 0)", {"probes.times.step: 0"}},
        {R"("step": 0.5)", R"("step": 0.5, "count": 3)", {R"(either "step" or "count")"}},
        {"[[0, 0]]", "[]", {"probes.points: the list is empty"}},
        {"[[3, 0]]", "[3, 0]", {"centres: [3, 0] is not allowed; give a list of points"}},
        {R"("radius": 0.5)", R"("radius": [0.5, 0.5])", {"case.json:6: scatterers[1].radius: there are 2 radii"}},
    });
}

TEST_CASE("faults of formulas") {
    check_faults({
        {potential, "1,5*x", {"case.json:7: initial.potential:", "a decimal mark is a point"}},
        {potential, "exp(-1,5*x)", {"a decimal mark is a point"}},
        {potential, "x=7", {"would assign"}},
        {potential, "2x", {"lacks an operator"}},
        {potential, "x + ", {"cannot be read"}},
        {potential, "exp(-z)", {"unknown name 'z'", "x, y, gap and pi"}},
        {potential, "sqr(x)", {"unknown function 'sqr'; did you mean 'sqrt'?"}},
        {potential, "1/hypot(x, y)", {"initial.potential: the formula is not finite at x = 0, y = 0"}},
        {potential, "sqrt(3.9 - y)", {"not finite at", "y = 4"}},
        {potential, "0", {"initial: the data are zero"}},
        {"exp(-t)", "sin(t)/t", {"case.json:9: incident.signal: the formula is not finite at t = 0"}},
        {R"("gap"})", R"("gpa"})", {"did you mean 'gap'?"}},
        {R"("gap": 0.5)", R"("gap": "1/0")", {"parameters.gap", "finite"}},
        {R"("gap": 0.5)", R"("gap": "a", "a": "gap")", {"depends on itself, through gap and a"}},
        {R"("gap": 0.5)", R"("gap": 0.5, "t": 1)", {"incident.signal: 't' is both a parameter and a variable"}},
        {R"("format": 1)", R"("sweep": {"gpa": [1, 2]})", {"case.json:2: sweep.gpa: no formula uses", "'gap'"}},
        {R"("format": 1)", R"("sweep": {"gap": []})", {"sweep.gap: the list is empty"}},
    });
}

TEST_CASE("faults of geometry") {
    check_faults({
        {"[[3, 0]]", "[[-1.5, 0]]", {"case.json:6:", "]: the walls of scatterers[0] and scatterers[1] cross or touch"}},
        {"[[3, 0]]",
         "[[3, 0], [3.9, 0]]",
         {"of scatterers[1] body 0 and scatterers[1] body 1 cross or touch at (3.45, "}},
        {"[0, 2], \"signal\"", "[3, 0.2], \"signal\"", {"incident.position", "lies inside the solid of scatterers[1]"}},
        {"[0, 2], \"signal\"", "[-0.6, 0.8], \"signal\"", {"lies on the wall of scatterers[0]"}},
        {"[[3, 0]], \"radius\": 0.5, " + hard,
         R"([[0, 2.5]], "radius": 0.5, "material": {"speed": 2})",
         {"lies on the wall"}},
        {"[[0, 0]]", "[[0, 2]]", {"probes.points: the probe at (0, 2) lies on the line source"}},
        {R"("radius": 0.5)",
         R"("radius": "0.5 - i/4", "layout": {"type": "line", "count": 3, "step": [2, 0]})",
         {"scatterers[1].radius", "in the copy with i = 2"}},
    });
}

TEST_CASE("stages without what they need, and keys without a stage") {
    check_faults({
        {R"("domain": {"x": [-4, 4], "y": [-4, 4]},)", "", {"case.json:7: initial:", R"(add "domain")"}},
        {R"("resonances": {"real": [0, 2], "imag": [-1, 0]})", R"("sem": {})", {"sem: needs the resonances"}},
        {R"("resonances": {"real": [0, 2], "imag": [-1, 0]},)"
         "\n" +
             gem,
         R"("gem": {"frequency_quadrature": {"type": "resonance-aware"}})",
         {"'resonance-aware' needs the resonances"}},
        {R"("real")", R"("finders": [{"type": "wolgamot"}], "real")", {"finders[0]: 'wolgamot' only refines"}},
        {gem + ",", "", {"initial: nothing reads", "incident.signal: nothing reads", "probes.times: nothing reads"}},
        {R"json(, "signal": "exp(-t)")json", "", {"case.json:9: incident: nothing reads this"}},
    });
    check_refused(Workspace(), "{}", {"no stage"});
    check_refused(Workspace(),
                  R"({"harmonic": {"omega": 1}, "resonances": {"real": [0, 1], "imag": [-1, 0]}, "gem": {}})",
                  {"harmonic: needs an incident wave", "resonances: needs a body", "gem: has nothing to evolve"});
    check_refused(Workspace(),
                  R"({"incident": {"type": "plane-wave", "signal": "t"}, "gem": {}, "snapshots": {"times": 1}})",
                  {"snapshots: the grid has no extent"});
}

TEST_CASE("all the mistakes come in one go, and none comes twice") {
    std::string text = changed(good_case, R"("gap": 0.5)", R"("gap": "1,5")");
    text = changed(changed(changed(text, R"("speed")", R"("sped")"), "hard", "firm"), potential, "log(x)");
    const Outcome outcome = Workspace().check_case(changed(text, "[-1, 0]", "[0, 1]"));
    INFO(outcome.err);
    for (const char* line : {"3", "4", "6", "7", "10"}) {
        CHECK(contains(outcome.err, std::string("case.json:") + line + ":"));
    }
    CHECK_FALSE(contains(outcome.err, "half_opening"));
}

TEST_CASE("faults of --set") {
    check_refused(Workspace(), good_case, {"--set gpa=1", "did you mean 'gap'?"}, {"--set", "gpa=1"});
    check_refused(Workspace(), good_case, {"NAME=VALUE"}, {"--set", "gap"});
    check_refused(Workspace(), good_case, {"(--set): parameters.gap:", "decimal mark"}, {"--set", "gap=0,5"});
    check_refused(Workspace(), good_case, {"no entry [2] in a list of 2"}, {"--set", "scatterers[2].radius=1"});
}

TEST_CASE("faults in the files that a case names") {
    const std::string centres = changed(good_case, "[[3, 0]]", R"("a.csv")");
    const std::string signal = changed(good_case, R"json("exp(-t)")json", R"({"file": "a.csv"})");
    const std::string field = changed(good_case, '"' + potential + '"', R"({"file": "a.csv"})");
    const auto check_file = [](const std::string& text, const std::string& bytes, const std::string& message) {
        const Workspace work;
        work.write("a.csv", bytes);
        check_refused(work, text, {message});
    };
    check_refused(Workspace(), centres, {"case.json:6: scatterers[1].centres: there is no file 'a.csv'"});
    check_file(centres, "x,y\n3,0\n5,\n", "scatterers[1].centres: a.csv:3: y is missing");
    check_file(centres, "3,O\n5,0\n", "a.csv:1: y is 'O'");
    check_file(centres, "3,0\n5,nan\n", "a.csv:2: y is 'nan'");
    check_file(centres, "x,y\n3,0\n#DIV/0!,2\n", "a.csv:3: x is '#DIV/0!'");
    check_file(centres, "x,y\n#N/A,#N/A\n3,0\n", "a.csv:2: x is '#N/A'");
    check_file(centres, "3,5,0,5\n", "a.csv: there are 4 columns");
    check_file(centres, "x,y\n3,0\n5,5,0\n", "a.csv:3: this row has 3 values");
    check_file(centres, "3,500\t0\n", "may be a decimal mark or may group thousands");
    check_file(centres, "1.200;0,5\n", "may be a decimal mark or may group thousands");
    check_file(centres, "x,y\n", "no row of numbers");
    check_file(centres, std::string("PK\3\4\0\0\0", 7), "not a text file");
    check_file(signal, "0,1\n1,2\n1,3\n", "a.csv:3: line 2 has the same time");
    check_file(field, "0,0,1\n1,0,1\n0,1,1\n", "need 4 rows, but there are 3");
    check_file(field, "10,0,1\n11,0,1\n10,1,1\n11,1,1\n", "outside the domain");
}

TEST_CASE("the limits") {
    std::string long_list = "[0";
    for (int i = 0; i < 1'000'000; ++i) long_list += ",0";
    check_faults({
        {gem, gem + std::string(17 << 20, ' '), {"over the limit of 16 MiB"}},
        {"[[0, 0]]", std::string(100'000, '['), {"case.json:12:", "over the limit of 32 levels"}},
        {"[[0, 0]]", long_list + "]", {"over the limit of 1000000 values"}},
        {R"("step": 0.5)", R"("step": 1e-12)", {"probes.times", "over the limit of 1000000"}},
        {potential, std::string(10'001, '1'), {"over the limit of 10000 characters"}},
        {hard, R"("layout": {"type": "lattice", "count": [9000, 9000], "step": [2, 2]})", {"limit of 50000 bodies"}},
        {gem, gem + R"(, "snapshots": {"spacing": 1e-9})", {"snapshots.spacing", "give a larger spacing"}},
        {gem, gem + R"(, "sweep": {"gap": {"from": 1, "to": 2, "count": 200000}})", {"limit of 100000 runs"}},
    });
}

}  // namespace gemsem::test
