// The real program on the reference cases and on the paper's.
#include <algorithm>
#include <cmath>
#include <complex>

#include "support/catch.hpp"
#include "support/program.hpp"

using namespace gemsem::test;
namespace fs = std::filesystem;

namespace {

using Row = std::map<std::string, std::string>;

std::vector<Row> rows_of(const Table& table) {
    std::vector<Row> rows;
    for (const Words& cells : table.rows) {
        Row& row = rows.emplace_back();
        for (std::size_t c = 0; c < cells.size(); ++c) row[table.header[c]] = cells[c];
    }
    return rows;
}

bool is_place(const std::string& column) {
    const Words places{"method", "t", "omega", "angle", "x", "y", "multiplicity"};
    return std::ranges::find(places, column) != places.end();
}

/// The largest difference in the values; infinite if the two rows are not for the same place.
double mismatch(const Row& expected, const Row& actual) {
    double worst = 0;
    for (const auto& [column, text] : expected) {
        const double gap = text == actual.at(column) ? 0
                           : column == "method"      ? 1
                                                     : std::abs(std::stod(text) - std::stod(actual.at(column)));
        if (std::isnan(gap) || (is_place(column) && gap > 1e-9)) return HUGE_VAL;
        if (!is_place(column)) worst = std::max(worst, gap);
    }
    return worst;
}

void compare(const Table& expected, const Table& actual, double tolerance) {
    const std::vector<Row> found = rows_of(actual);
    for (const Row& row : rows_of(expected)) {
        double best = HUGE_VAL;
        for (const Row& other : found) best = std::min(best, mismatch(row, other));
        const bool is_root = row.contains("omega_real");
        if (is_root) CHECK(found.size() == expected.rows.size());
        CAPTURE(row);
        CHECK(best < tolerance * (is_root ? std::stod(row.at("omega_real")) : 1));
    }
}

}  // namespace

TEST_CASE("The reference cases are met to their tolerances") {
    int cases = 0;
    for (const fs::directory_entry& folder : fs::directory_iterator(GEMSEM_SOURCE_DIR "/tests/reference")) {
        if (!folder.is_directory()) continue;
        const Workspace work;
        const std::string file = folder.path() / "case.json";
        const Outcome outcome = work.gemsem({"run", file, "--out", "out", "--no-report"});
        CAPTURE(file, outcome.err);
        REQUIRE(outcome.status == 0);
        for (const fs::directory_entry& expected : fs::directory_iterator(folder)) {
            if (expected.path().extension() != ".csv") continue;
            compare(work.table(expected.path()), work.table("out" / expected.path().filename()),
                    work.document(file).number("tolerance"));
        }
        if (work.has("out/resonances.csv")) {
            CHECK(std::ranges::max(work.table("out/resonances.csv").numbers("residual")) < 1e-11);
        }
        ++cases;
    }
    CHECK(cases >= 19);
}

TEST_CASE("The paper's six cases have the paper's errors") {
    const std::map<std::string, double> published{{"ring-gaussian", 0.028},        {"ring-dipole", 0.029},
                                                  {"ring-outside", 5.3e-4},        {"cylinders-gaussian", 0.057},
                                                  {"cylinders-quadrupole", 0.018}, {"cylinders-outside", 9.7e-4}};
    for (const auto& [name, error] : published) {
        const Workspace work;
        const Outcome outcome =
            work.gemsem({"run", GEMSEM_SOURCE_DIR "/cases/paper/" + name + ".json", "--out", "out", "--no-report"});
        CAPTURE(name, outcome.err);
        REQUIRE(outcome.status == 0);
        CHECK(work.summary().number("gem.initial_error") < 1.25 * error);
        CHECK(work.summary().number("gem.initial_error") > 0.8 * error);
        CHECK(work.summary().number("resonances.modes") == (name.starts_with("ring") ? 46 : 17));
    }
}

TEST_CASE("The first run meets its tolerance with no warning, and shows every method") {
    const Workspace work;
    const Outcome outcome =
        work.gemsem({"run", GEMSEM_SOURCE_DIR "/cases/examples/ringing-resonator.json", "--out", "out"});
    CAPTURE(outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK(!contains(outcome.err + outcome.out, "warning"));
    CHECK(work.summary().number("resonances.modes") > 10);
    CHECK(work.has("out/figures/animation.gif"));
    // The probes' rows hold the GEM's traces, and then the SEM's. By the end the modes are all that is left.
    const std::vector<double> potential = work.table("out/probes.csv").numbers("potential");
    CHECK(std::abs(potential.back() - potential[potential.size() / 2 - 1]) < 1e-5);
}

TEST_CASE("Every bundled case passes the check") {
    const Workspace work;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(GEMSEM_SOURCE_DIR "/cases")) {
        if (entry.path().extension() != ".json") continue;
        const Outcome outcome = work.gemsem({"check", entry.path()});
        CAPTURE(entry.path(), outcome.err);
        CHECK(outcome.status == 0);
    }
}
