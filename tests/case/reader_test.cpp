// What a case's text means.
#include <fmt/format.h>

#include <thread>

#include "case/cases.hpp"
#include "case/reader/key.hpp"
#include "case/schema.hpp"
#include "gemsem/wall_model.hpp"

namespace gemsem::test {
namespace {

using Numbers = std::vector<double>;

double evaluate(const std::string& formula) {
    return build(lit + R"(, "parameters": {"a": ")" + formula + R"(", "b": "2*step", "step": 1.5})")
        .parameters[0]
        .value;
}

Numbers times(const std::string& list) {
    return build(evolved + R"(, "initial": {"rate": 1}, "snapshots": {"times": )" + list + "}").problem.snapshot_times;
}

std::vector<PlacedBody> bodies(const std::string& scatterer) {
    return build(lit + R"(, "medium": {"speed": 343}, "scatterers": [)" + scatterer + "]").problem.bodies;
}

bool near(Point a, Point b) {
    return length(a - b) < 1e-14;
}

const std::string ring = R"("scatterers": [{"type": "split-ring", "radius": "r", "half_opening": "gap"}],
    "parameters": {"gap": 0.5, "r": "2*gap"}, "resonances": {"real": [0, 2], "imag": [-1, 0]})";

}  // namespace

TEST_CASE("formulas follow the rules of mathematics") {
    const auto [formula, expected] = GENERATE(table<std::string, double>({
        {"pi", pi},
        {"-2^2", -4},
        {"2^3^2", 512},
        {"-(1 + b)^2 + 2^(b)^2 + (2)^2^3 + (4)^2.5 + 8/(2)^2 - sqrt(b + 1)^2", 782},
        {"2**-1", 0.5},
        {"8/4/2 - 1 - 1", -1},
        {"1.5e-3*1E3 + .5 + 2.", 4},
        {"log(e) + log10(100) + ln(1)", 3},
        {"sin (\u03c0/2) \u2212 3\u00b2\u00d72", -17},
        {"atan2(1, -1)", 0.75 * pi},
        {"hypot(3, 4) + mod(-1, 3) + max(1, 7, 2) + min(4, 3)", 17},
        {"erf(0.3) + erfc(0.3)", 1},
        {"step(0) + step(-1) + sign(-3) + sign(0)", 0},
        {"besselj(0, 2.404825557695773)", 0},
        {"0.5 && 2", 1},
        {"b > 2 && b <= 3 ? b + step : 0", 4.5},
    }));
    INFO(formula);
    CHECK(std::abs(evaluate(formula) - expected) < 1e-15);
}

TEST_CASE("a formula serves several threads at once") {
    const SpaceFunction f =
        build(evolved + R"json(, "initial": {"potential": "x*(y + 1)"})json").problem.initial->potential;
    std::vector<int> misses(4);
    std::vector<std::thread> threads;
    threads.reserve(misses.size());
    for (int n = 0; n < 4; ++n) {
        threads.emplace_back([&, n] {
            for (int i = 0; i < 50'000; ++i) misses[n] += value_at(f, {1.0 * n, 1.0 * i}) == n * (i + 1) ? 0 : 1;
        });
    }
    for (std::thread& thread : threads) thread.join();
    CHECK(misses == std::vector<int>(4, 0));
}

TEST_CASE("ranges include their ends") {
    CHECK(times("2") == Numbers{2});
    CHECK(times(R"({"from": 0, "to": 0.3, "step": 0.1})").size() == 4);
    CHECK(times(R"({"from": 0, "to": 20, "step": 0.1})")[3] == 0.3);
    CHECK(times(R"({"from": 1, "to": "pi", "count": 2.0})") == Numbers{1, pi});
    CHECK(times(R"({"from": 0, "to": 5, "step": 2})") == Numbers{0, 2, 4});
}

TEST_CASE("a plugin gets each kind of parameter, or its default") {
    const auto shape = [](const std::string& given) {
        const PlacedBody placed = bodies(R"({"type": "every-kind", "size": 1)" + given + "}").at(0);
        return Numbers(placed.body->shape().begin(), placed.body->shape().end());
    };
    CHECK(shape("") == Numbers{3, 0, 0, 0.5, -1, 343});
    CHECK(shape(R"(, "lobes": "2*4", "open": true, "finish": "ROUGH", "profile": "u^2", "coat": {"depth": 7},
                   "weights": {"from": 1, "to": 2, "count": 3}, "pins": [[4, "5"]], "centre": [1, 2])") ==
          Numbers{8, 1, 1, 0.25, 7, 343, 1, 1.5, 2, 4, 5});

    const Descriptor& descriptor = *registry().find("every-kind")->descriptor;
    const auto made = create_component(descriptor, R"({"size": "1/4"})");
    CHECK(static_cast<const Scatterer&>(*made).body(0).radius() == 0.25);
    CHECK_THROWS_WITH(create_component(descriptor),
                      "the parameters of 'every-kind': size: is missing; give a number above 0");
}

TEST_CASE("layouts place and grade their copies") {
    const auto row = bodies(R"({"type": "split-ring", "radius": "0.1 + 0.1*i", "half_opening": 1, "centre": [0, 1],
                                "layout": {"type": "line", "count": 3, "step": [2, 0], "start": [-2, 0]}})");
    REQUIRE(row.size() == 3);
    CHECK(near(row[2].placement.centre, {2, 1}));
    CHECK(row[1].radius == 0.2);
    CHECK(row[2].name == "scatterers[0] body 2");

    const auto wheel = bodies(R"({"type": "every-kind", "size": 0.1, "center": [0.5, 0], "tilt": 0.25, "layout":
        {"type": "circle", "count": 4, "radius": 2, "centre": [1, 1], "start_angle": "pi/2", "turn": true}})");
    REQUIRE(wheel.size() == 4);
    CHECK(near(wheel[0].placement.centre, {1, 3.5}));
    CHECK(near(wheel[1].placement.centre, {-1.5, 1}));
    CHECK(wheel[1].placement.rotation == pi + 0.25);

    const std::string lattice = R"({"type": "cylinder-array", "radius": "(1 + i + 4*j)/64",
                                    "layout": {"type": "lattice", "count": [3, 2], "step": [1, 2]}})";
    REQUIRE(bodies(lattice).size() == 6);
    CHECK(near(bodies(lattice)[5].placement.centre, {2, 2}));
    CHECK(bodies(lattice)[4].radius == 6.0 / 64);
    CHECK(near(bodies(changed(lattice, "[1, 2]", "[[1, 0], [0.5, 3]]"))[5].placement.centre, {2.5, 3}));
}

TEST_CASE("the grid follows from the snapshots, the domain or the bodies") {
    const std::string pulse = evolved + R"(, "initial": {"potential": 1})";
    CHECK(build(pulse).problem.grid.x.empty());
    const Grid given = build(pulse + R"(, "snapshots": {"times": 0, "spacing": 0.05, "y": [-5, 5]})").problem.grid;
    CHECK(given.x.size() == 81);
    CHECK(given.y.size() == 201);
    CHECK(given.y[100] == 0);
    CHECK(build(pulse + R"(, "snapshots": {"times": 0})").problem.grid.y.size() == 101);

    const Grid around = build(ring).problem.grid;
    CHECK(around.x.size() == 101);
    CHECK(around.x.back() == 2.5);
    CHECK(build(changed(ring, R"("real")", R"("fields": false, "real")")).problem.grid.x.empty());
    CHECK_FALSE(build(lit).problem.harmonic->fields);
}

TEST_CASE("a line source may stand in a ring's cavity or opening") {
    for (const char* position : {"[0.2, 0]", "[1, 0]"}) {
        CHECK_NOTHROW(build(
            fmt::format(R"({}, "harmonic": {{"omega": 1}}, "incident": {{"type": "line-source", "position": {}}})",
                        ring, position)));
    }
}

TEST_CASE("settings from outside replace parameters and keys") {
    CaseFile file = CaseFile::parse("{" + ring + "}", ".");
    for (const char* assignment : {"gap=pi/8", "tolerance=1e-4", "scatterers[0].center=[1, 2]", "medium.speed=3",
                                   "resonances.real[1]=7", "title=Two words"}) {
        file.set(assignment);
    }
    const Case problem = file.build(registry()).problem;
    CHECK(problem.bodies.at(0).radius == pi / 4);
    CHECK(problem.bodies.at(0).placement.centre == Point{1, 2});
    CHECK((problem.tolerance == 1e-4 && problem.tolerance_stated));
    CHECK(problem.medium.speed == 3);
    CHECK(problem.resonances->window.x.high == 7);
    CHECK(problem.title == "Two words");
    file.set("tolerance=null");
    CHECK_FALSE(file.build(registry()).problem.tolerance_stated);
}

TEST_CASE("a sweep gives its axes, and each of its runs stands alone") {
    CaseFile file = CaseFile::parse(
        "{" + ring + R"(, "sweep": {"r": {"from": "gap", "to": 1, "count": 3}, "gap": [0.1, 0.2]}})", ".");
    REQUIRE(file.sweep().size() == 2);
    CHECK(file.sweep()[0].name == "r");
    CHECK(file.sweep()[0].values == Numbers{0.5, 0.75, 1});

    const BuiltCase run = file.build(registry(), std::vector<ParameterValue>{{"r", 0.75}, {"gap", 0.2}});
    const CaseFile saved = CaseFile::parse(run.resolved, ".");
    CHECK(saved.sweep().empty());
    CHECK(saved.build(registry()).problem.bodies.at(0).radius == 0.75);
    file.set("r=2");
    CHECK(file.sweep().size() == 1);
}

TEST_CASE("the resolved case has the defaults, and resolves to itself") {
    const BuiltCase built =
        build(ring + ", " + evolved + R"(, "initial": {"rate": "x"}, "sem": {}, "title": "\"\\\n")");
    const Document resolved(built.resolved);
    CHECK(resolved.number("tolerance") == 1e-6);
    CHECK(resolved.number("scatterers.0.orientation") == 0);
    CHECK(resolved.text("resonances.finders.0.type") == "contour");
    CHECK(resolved.flag("sem.branch_cut"));
    CHECK_FALSE(resolved.has("gem.omega_max"));
    CHECK(built.plugins.size() == 4);

    const BuiltCase again = CaseFile::parse(built.resolved, ".").build(registry());
    CHECK(again.resolved == built.resolved);
    CHECK(again.problem.title == "\"\\ ");
    CHECK_FALSE(again.problem.tolerance_stated);
}

TEST_CASE("the schema holds the host's keys and a stranger's parameters") {
    const Document schema(case_schema(registry()));
    CHECK(schema.number("properties.tolerance.minimum") == 1e-10);
    CHECK((schema.flag("allowComments") && schema.flag("allowTrailingCommas")));
    CHECK(schema.text("properties.gem.additionalProperties") == "false");
    int index = 0;
    while (schema.text(fmt::format("definitions.scatterer.properties.type.enum.{}", index)) != "every-kind") ++index;
    const std::string stranger = fmt::format("definitions.scatterer.allOf.{}.then.", index);
    CHECK(schema.text(stranger + "required.1") == "size");
    CHECK(schema.number(stranger + "properties.lobes.maximum") == 99);
    CHECK(schema.text(stranger + "properties.finish.enum.1") == "Rough");
    CHECK(schema.number(stranger + "properties.coat.properties.depth.exclusiveMinimum") == 0);
}

TEST_CASE("the manual has every key, and each bundled scatterer's table") {
    const std::string manual = Workspace().read(GEMSEM_SOURCE_DIR "/docs/cases.md");
    const Registry bundled(plugin_folders());
    for (const LoadedPlugin& plugin : bundled.plugins()) {
        if (plugin.descriptor->kind != PluginKind::scatterer) continue;
        // The wall keys have one table, in docs/losses.md, for all the scatterers that take the whole set.
        Descriptor descriptor = *plugin.descriptor;
        std::vector<Parameter> own(descriptor.parameters.begin(), descriptor.parameters.end());
        if (std::ranges::count(own, wall_parameters.back().name, &Parameter::name) > 0) {
            std::erase_if(own, [](const Parameter& parameter) {
                return std::ranges::count(wall_parameters, parameter.help, &Parameter::help) > 0;
            });
        }
        descriptor.parameters = own;
        const std::string table = parameter_table(descriptor);
        INFO("docs/cases.md should have, for " << plugin.descriptor->type << ":\n" << table);
        CHECK(contains(manual, "\n\n" + table + "\n"));
    }
    const std::string wall_table = parameter_table({.parameters = wall_parameters});
    INFO("docs/losses.md should have:\n" << wall_table);
    CHECK(contains(Workspace().read(GEMSEM_SOURCE_DIR "/docs/losses.md"), wall_table));
    const std::function<void(const Key&)> check_key = [&](const Key& key) {
        for (const Key& member : key.members) {
            INFO(member.name);
            const auto has = [&](std::string_view before, std::string_view after) {
                return contains(manual, fmt::format("{}{}{}", before, member.name, after));
            };
            CHECK((has("`", "`") || has(".", "`") || has("\"", "\"")));
            check_key(member);
        }
    };
    for (const Key* key : {&case_key(), &layout_key(), &range_key()}) check_key(*key);
}

}  // namespace gemsem::test
