#include "gemsem/errors.hpp"
#include "output/csv.hpp"
#include "output/field_writer.hpp"
#include "output/finite.hpp"
#include "output/result_folder.hpp"
#include "output/write_run.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {
namespace {

namespace fs = std::filesystem;

/// The second probe, and the grid's point (3, 0), lie in the cylinder.
BuiltCase ring_and_cylinder() {
    const CaseFile file = CaseFile::parse(R"({
        "title": "Two bodies",
        "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": 0.5, "orientation": 0},
                       {"type": "cylinder-array", "centres": [[3, 0]], "radius": 0.5}],
        "incident": {"type": "plane-wave", "direction": 0.25},
        "harmonic": {"omega": [1, 2], "far_field": [0.5]},
        "probes": {"points": [[0, 2], [3, 0]]},
        "snapshots": {"x": [2, 4], "y": [0, 1], "spacing": 1}})",
                                          ".");
    return file.build(Registry(plugin_folders()));
}

ComplexMatrix awkward_numbers(Index rows, Index columns) {
    ComplexMatrix values(rows, columns);
    double next = 0.1;
    for (Complex& value : values.values()) value = {next *= -1e7 / 3, 1e-300 / 7};
    return values;
}

Results harmonic_results(const Case& problem) {
    Results results{.probe_points = problem.probes.points};
    results.harmonic = {{1, 2},
                        {0.5},
                        awkward_numbers(2, 2),
                        awkward_numbers(1, 2),
                        awkward_numbers(2, 2),
                        awkward_numbers(2, 2),
                        {1.0 / 3, 1e5},
                        {1e-17, 0}};
    results.harmonic->potential(1, 0) = results.harmonic->potential(1, 1) = NAN;
    results.harmonic->pressure = results.harmonic->potential;
    results.harmonic->insertion_loss = RealMatrix(2, 2);
    results.harmonic->insertion_loss(0, 1) = 1.0 / 7;
    return results;
}

void commit_files(const fs::path& folder, const Words& names, const std::string& content) {
    ResultFolder target(folder, names);
    for (const std::string& name : names) {
        fs::create_directories((target.staging() / name).parent_path());
        write_file(target.staging() / name, content);
    }
    target.commit();
}

TEST_CASE("stored results come back to the last bit") {
    const Workspace work;
    const BuiltCase built = ring_and_cylinder();
    const Results results = harmonic_results(built.problem);
    write_run(built, results, {}, work.path());

    const StoredRun stored = read_run(work.path());
    const HarmonicResults& harmonic = stored.results.harmonic.value();
    CHECK(stored.title == "Two bodies");
    CHECK(harmonic.angles == results.harmonic->angles);
    CHECK(harmonic.cross_section == results.harmonic->cross_section);
    CHECK(harmonic.potential(0, 1) == results.harmonic->potential(0, 1));
    CHECK(std::ranges::equal(harmonic.far_field.values(), results.harmonic->far_field.values()));
    CHECK(std::ranges::equal(harmonic.force_y.values(), results.harmonic->force_y.values()));
    CHECK(work.table("harmonic.csv").rows.at(1) == Words{"1", "3", "0", "", "", "0.15915494309189535", "", "", "0"});
    CHECK(harmonic.pressure(0, 1) == results.harmonic->pressure(0, 1));
    CHECK(harmonic.insertion_loss(0, 1) == 1.0 / 7);

    REQUIRE(stored.scene.outlines.size() == 2);
    const Outline& ring = stored.scene.outlines[0];
    CHECK(ring.fill == Material::Kind::ambient);
    CHECK(length(ring.wall.front() - polar_point(1, 0.5)) < 1e-12);
    CHECK(length(ring.wall.back() - polar_point(1, -0.5)) < 1e-12);
    CHECK(stored.scene.outlines[1].fill == Material::Kind::solid);
    CHECK(stored.scene.plane_wave_directions == std::vector{0.25});

    work.write("summary.json", "{\"format\": 1}");
    CHECK_THROWS_AS(read_run(work.path()), InputError);
    work.write("summary.json", R"({"format": 2, "title": "\")" + std::string(40, '[') + "\"}");
    CHECK_THROWS_WITH(read_run(work.path()), Catch::Matchers::EndsWith("Use that one to read it."));
    work.write("summary.json", R"({"format": 2, "list": )" + std::string(40, '[') + std::string(40, ']') + "}");
    CHECK_THROWS_WITH(read_run(work.path()), Catch::Matchers::EndsWith("Run the case again."));
}

TEST_CASE("fields come back frame by frame") {
    const Workspace work;
    const std::vector<double> x{0, 1, 2}, y{5, 6}, times{0, 0.5};
    const std::vector<double> frame{1, 2, 3, 4, 5, 1.0 / 3};
    const std::vector<Complex> mode{{1, -1}, NAN, 3, 4, 5, {6, 7}};
    FieldWriter writer(work.path(), Case{.title = "title"});
    writer.grid(x, y, times);
    writer.mode(0, {2, -0.5}, mode);
    writer.snapshot(Method::sem, 0, std::vector<double>(6));
    writer.snapshot(Method::sem, 1, frame);
    writer.finish({});

    const StoredFields stored(work.path());
    CHECK((stored.x() == x && stored.y() == y && stored.times() == times));
    CHECK(!stored.has_snapshots(Method::gem));
    CHECK(stored.snapshot(Method::sem, 1) == frame);
    CHECK(stored.mode_omega() == std::vector<Complex>{{2, -0.5}});
    CHECK(stored.mode(0).back() == mode.back());
    CHECK(std::isnan(stored.mode(0)[1].imag()));
}

TEST_CASE("a value that is not finite passes only inside a solid") {
    const Case problem = ring_and_cylinder().problem;
    Results results = harmonic_results(problem);
    CHECK_NOTHROW(require_finite(results, problem));
    results.harmonic->potential(0, 1) = {0, INFINITY};
    CHECK_THROWS_WITH(require_finite(results, problem),
                      Catch::Matchers::StartsWith("the harmonic potential is not finite at (0, 2)"));

    FieldSink nowhere;
    FiniteFields guard(problem, nowhere);
    CHECK_NOTHROW(guard.snapshot(Method::gem, 0, std::vector<double>{0, NAN, 0, 0, 0, 0}));
    CHECK_THROWS(guard.snapshot(Method::gem, 1, std::vector<double>{0, NAN, 0, 0, NAN, 0}));
}

TEST_CASE("text in a table is never a formula") {
    const Workspace work;
    CsvWriter csv(work.path("table.csv"), {"a", "b", "c", "d", "e"});
    csv.text("=1+1").text("@SUM(1,2)").text("-x").text("say \"no\"\n=2").number(-1).end_row();
    csv.close();
    CHECK(work.table("table.csv").rows == std::vector<Words>{{"'=1+1", "'@SUM(1,2)", "'-x", "say \"no\" =2", "-1"}});
}

TEST_CASE("a commit that was cut short is finished by the next to open the folder") {
    const Workspace work;
    commit_files(work.path("out"), {"summary.json", "a.csv", "figures/stale.png"}, "old");
    // As a kill leaves it: the old summary has gone, and one new file has moved.
    commit_files(work.path("out/.gemsem-committed"), {"summary.json", "a.csv", "b.csv"}, "new");
    fs::remove(work.path("out/summary.json"));
    fs::rename(work.path("out/.gemsem-committed/b.csv"), work.path("out/b.csv"));

    const ResultFolder reopened(work.path("out"), Words{"b.csv"});
    for (const char* name : {"out/summary.json", "out/a.csv", "out/b.csv"}) CHECK(work.read(name) == "new");
    CHECK(!work.has("out/figures"));
    CHECK(is_intact(work.path("out")));
}

TEST_CASE("a file of the user's that is met only at the commit is renamed") {
    const Workspace work;
    work.write("out/figures/modes.png", "mine");
    ResultFolder target(work.path("out"), {});
    work.write("out/.gemsem-staging/figures/modes.png", "drawn");
    CHECK(target.commit().size() == 1);
    CHECK(work.read("out/figures/modes.png") == "drawn");
    CHECK(work.read("out/figures/modes.kept-1.png") == "mine");
}

TEST_CASE("the list of earlier files cannot reach outside the folder") {
    const Workspace work;
    work.write("elsewhere/notes.txt", "mine");
    work.write("out/.gemsem-files",
               "4 ../elsewhere/notes.txt\n4 link/notes.txt\n4 " + work.path("elsewhere/notes.txt").string() + "\n");
    fs::create_directory_symlink(work.path("elsewhere"), work.path("out/link"));
    commit_files(work.path("out"), {"summary.json"}, "new");
    CHECK(work.has("elsewhere/notes.txt"));
}

}  // namespace
}  // namespace gemsem::test
