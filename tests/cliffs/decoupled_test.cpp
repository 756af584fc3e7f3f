// A plugin with several unknowns for each order, which says that its orders decouple.
#include "cliffs/fluid_cylinder.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

Results solved_with_disc(const std::string& scatterers, const std::string& keys) {
    static const Registry registry(
        plugin_folders(std::vector<std::filesystem::path>{GEMSEM_BUILD_DIR "/tests/cliffs/plugins"}));
    const std::string text = R"({"scatterers": [)" + scatterers + "], " + keys + "}";
    return solve(CaseFile::parse(text, ".").build(registry).problem, {});
}

const std::string disc_plugin = R"({"type": "fluid-disc", "centre": [0, 1.5], "index": 2, "density": 3})";
const std::string disc_bundled =
    R"({"type": "cylinder-array", "centres": [[0, 1.5]], "radius": 1, "material": {"speed": 0.5, "density": 3}})";

}  // namespace

TEST_CASE("A disc whose orders decouple equals its series, with hundreds of orders too") {
    const double k = GENERATE(0.01, 3.0, 150.0);
    const Results results = solved_with_disc(R"({"type": "fluid-disc", "index": 1.7, "density": 0.4})",
                                             fmt::format(R"("incident": {{"type": "plane-wave", "direction": 0}},
        "harmonic": {{"omega": {}}}, "probes": {{"points": [[0.3, 0.4], [-2, 1]]}}, "tolerance": 1e-9)",
                                                         k));
    CHECK(results.converged());
    CHECK(FluidCylinder{1.7, 0.4}.plane_wave_error(results) < 1e-9);
}

TEST_CASE("Above the ground, such a disc scatters and rings as the bundled cylinder") {
    const std::string keys = R"j("ground": {"y": 0, "wall": "soft"}, "tolerance": 1e-7,
        "incident": {"type": "plane-wave", "direction": -0.7}, "harmonic": {"omega": 2.3},
        "resonances": {"real": [1, 2], "imag": [-0.3, 0], "fields": false}, "probes": {"points": [[0.3, 1.4], [-2, 1]]})j";
    const Results plugin = solved_with_disc(disc_plugin, keys);
    const Results bundled = solved_with_disc(disc_bundled, keys);
    CHECK(difference(plugin.harmonic->potential, bundled.harmonic->potential) < 2e-7);
    REQUIRE(plugin.resonances->found.size() == bundled.resonances->found.size());
    REQUIRE(!plugin.resonances->found.empty());
    for (std::size_t i = 0; i < plugin.resonances->found.size(); ++i) {
        CHECK(std::abs(plugin.resonances->found[i].omega - bundled.resonances->found[i].omega) < 2e-7);
    }
}

TEST_CASE("In time, such a disc answers data inside it as the bundled cylinder") {
    const std::string keys = R"j("initial": {"potential": "exp(-12*(x^2 + (y - 1.5)^2))"}, "gem": {}, "tolerance": 1e-3,
        "domain": {"x": [-1, 1], "y": [0.5, 2.5]}, "probes": {"points": [[0.3, 1.4], [-2, 1]], "times": [1, 4, 6]})j";
    CHECK(difference(solved_with_disc(disc_plugin, keys).gem->traces.potential,
                     solved_with_disc(disc_bundled, keys).gem->traces.potential) < 1e-4);
}
