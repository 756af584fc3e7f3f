// What release 1 left behind must keep working. It wrote stored/run, with the plugins here, and stored/study.
#include "cli/cases.hpp"

namespace gemsem::test {
namespace {

namespace fs = std::filesystem;

struct Released : Workspace {
    Released() { fs::copy(GEMSEM_SOURCE_DIR "/tests/released/stored", path(), fs::copy_options::recursive); }

    void run(const std::string& case_file, const std::string& folder) const {
        const std::string plugins = GEMSEM_BUILD_DIR "/tests/released/plugins";
        require_status(gemsem({"run", case_file, "--out", folder, "--plugin-path", plugins, "--no-report"}), 0);
    }

    /// The old columns come first, and these have the old values.
    void check_table(const std::string& stored, const std::string& name, const Words& columns) const {
        INFO(name);
        const Table before = table(stored + "/" + name);
        const Table after = table("out/" + name);
        REQUIRE(after.header.size() >= before.header.size());
        CHECK(std::equal(before.header.begin(), before.header.end(), after.header.begin()));
        for (const std::string& column : columns) check_close(before, after, column, 1e-5);
    }
};

TEST_CASE("a stored case with a plugin of each kind from ABI 1 gives the stored results") {
    const Released work;
    work.run("run/case.json", "out");
    work.check_table("run", "probes.csv", {"t", "x", "y", "potential", "pressure"});
    work.check_table("run", "resonances.csv", {"omega_real", "omega_imag", "multiplicity"});
    work.check_table("run", "harmonic.csv", {"omega", "potential_real", "potential_imag"});
    work.check_table("run", "far_field.csv", {"angle", "amplitude_real", "amplitude_imag"});
    work.check_table("run", "forces.csv", {"body", "force_x_real", "force_y_imag"});
    work.check_table("run", "cross_sections.csv", {"cross_section"});
}

TEST_CASE("a stored study is computed again with the same tracks, also over its old folder") {
    const Released work;
    fs::copy(work.path("study"), work.path("out"), fs::copy_options::recursive);
    work.run("study.json", "out");
    work.check_table("study", "sweep.csv", {"gap", "resonances"});
    work.check_table("study", "tracks.csv", {"track", "gap", "omega_real", "omega_imag"});
}

TEST_CASE("stored results of format 1 are drawn") {
    const Released work;
    for (const std::string folder : {"run", "study"}) {
        require_status(work.gemsem({"report", folder}), 0);
        CHECK(contains(work.read(folder + "/report.html"), work.summary(folder).text("title")));
        CHECK(!fs::is_empty(work.path(folder + "/figures")));
    }
}

}  // namespace
}  // namespace gemsem::test
