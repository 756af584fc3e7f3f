// The report of real runs.
#include "report/report.hpp"

#include <png.h>

#include <set>

#include "support/catch.hpp"
#include "support/program.hpp"

using namespace gemsem;
using Names = std::set<std::string>;

namespace {

/// Every stage, in metres and seconds, though it does not say so.
const std::string full_case = R"json({
    "format": 1,
    "medium": {"speed": 343, "density": 1.2},
    "scatterers": [{"type": "split-ring", "radius": 0.002, "half_opening": 0.5}],
    "initial": {"potential": "1e-7*exp(-(x^2 + y^2)/5e-7)"},
    "domain": {"x": [-0.005, 0.005], "y": [-0.004, 0.004]},
    "incident": {"type": "plane-wave", "direction": 1},
    "harmonic": {"omega": [1e5, 2e5, 3e5], "far_field": {"from": 0, "to": "2*pi", "count": 37}, "fields": true},
    "resonances": {"real": [1e4, 4e5], "imag": [-1e5, 0]},
    "gem": {"omega_max": 4e5},
    "sem": {"branch_cut": false},
    "probes": {"points": [[0, 0], [0.004, 0.001]], "times": {"from": 0, "to": 1e-4, "count": 50}},
    "snapshots": {"times": {"from": 0, "to": 5e-5, "count": 11}, "spacing": 0.0004}
})json";

const std::string empty_space = R"json({
    "format": 1,
    "scatterers": [],
    "initial": {"potential": "exp(-4*(x^2 + y^2))"},
    "domain": {"x": [-3, 3], "y": [-3, 3]},
    "gem": {"omega_max": 5},
    "probes": {"points": [[0, 0]], "times": [1]}
})json";

Names stems(const std::filesystem::path& folder, const std::string& extension) {
    Names names;
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
        if (file.path().extension() == extension) names.insert(file.path().stem());
    }
    return names;
}

/// Ink on the edge of a picture means that something was cut off.
void check_ink_is_inside(const std::filesystem::path& file) {
    CAPTURE(file);
    png_image image{.version = PNG_IMAGE_VERSION};
    REQUIRE(png_image_begin_read_from_file(&image, file.c_str()));
    const std::size_t width = image.width;
    image.format = PNG_FORMAT_RGB;
    std::string channels(3 * width * image.height, 0);
    REQUIRE(png_image_finish_read(&image, nullptr, channels.data(), 0, nullptr));

    std::string edge = channels.substr(0, 3 * width) + channels.substr(channels.size() - 3 * width);
    for (std::size_t row = 1; row < image.height; ++row) edge += channels.substr(3 * width * row - 3, 6);
    CHECK(edge.find_first_not_of('\xff') == std::string::npos);
    CHECK(channels.find_first_not_of('\xff') != std::string::npos);
}

}  // namespace

TEST_CASE("a run with every stage draws every figure whole, and draws the same again") {
    const test::Workspace work;
    const test::Outcome outcome = work.run_case(full_case, {});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);

    const Names figures{"geometry", "snapshots", "resonances",    "modes-1",   "traces",          "difference",
                        "spectrum", "response",  "cross-section", "far-field", "harmonic-fields", "forces"};
    CHECK(stems(work.path("out/figures"), ".png") == figures);
    CHECK(stems(work.path("out/figures"), ".pdf") == figures);
    CHECK(work.read("out/figures/animation.gif").starts_with("GIF89a"));
    for (const std::string& name : figures) {
        check_ink_is_inside(work.path("out/figures/" + name + ".png"));
        CHECK(work.read("out/figures/" + name + ".pdf").ends_with("%%EOF\n"));
    }

    const std::string page = work.read("out/report.html");
    const std::string snapshots = work.read("out/figures/snapshots.png");
    std::filesystem::remove(work.path("out/report.html"));
    std::filesystem::remove_all(work.path("out/figures"));
    REQUIRE(work.gemsem({"report", "out"}).status == 0);
    CHECK((work.read("out/report.html") == page));
    CHECK((work.read("out/figures/snapshots.png") == snapshots));
}

TEST_CASE("in SI units every figure is whole too, with the insertion loss and the levels") {
    const test::Workspace work;
    const test::Outcome outcome = work.run_case(full_case, {"--set", "units=SI", "--set", "snapshots.times=[0, 1e-5]"});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    const Names figures = stems(work.path("out/figures"), ".png");
    CHECK(figures.size() == 14);
    CHECK((figures.contains("insertion-loss") && figures.contains("level-maps")));
    for (const std::string& name : figures) check_ink_is_inside(work.path("out/figures/" + name + ".png"));
    const std::string page = work.read("out/report.html");
    for (const char* label : {"Frequency (kHz)", "Time (µs)", "x (mm)", "Insertion loss (dB)"})
        CHECK(test::contains(page, label));
    CHECK_FALSE(test::contains(page, "ω"));
}

TEST_CASE("a run with no body and one value has a report") {
    const test::Workspace work;
    REQUIRE(work.run_case(empty_space).status == 0);
    write_report(work.path("out"), work.path());
    CHECK(stems(work.path("figures"), ".png") == Names{"geometry", "traces", "spectrum"});
    check_ink_is_inside(work.path("figures/traces.png"));

    SECTION("and a figure that cannot be written is an error") {
        work.write("blocked/figures/traces.pdf/file", "");
        CHECK_THROWS_WITH(write_report(work.path("out"), work.path("blocked")),
                          "cannot create " + work.path("blocked/figures/traces.pdf").string() + ": Is a directory");
    }
}
