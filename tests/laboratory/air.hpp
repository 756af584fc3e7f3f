// Runs in air, read back from their files.
#pragma once

#include "output/stored.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {

inline constexpr double air_speed = 343;
inline constexpr double air_density = 1.2;

/// `members` is a case without its braces and its medium. The results are in the workspace's folder "out".
inline StoredRun run_in_air(const Workspace& work, const std::string& members) {
    const Outcome outcome = work.run_case(R"({"medium": "air", )" + members + "}", {"--threads", "1", "--no-report"});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return read_run(work.path("out"));
}

inline Results results_in_air(const std::string& members) {
    return run_in_air(Workspace(), members).results;
}

/// A hard tube, and one of a heavy gas around (0.3, 0).
inline const std::string two_tubes = R"("scatterers": [
    {"type": "cylinder-array", "centres": [[0, 0.2]], "radius": 0.08},
    {"type": "cylinder-array", "centres": [[0.3, 0]], "radius": 0.12, "material": {"speed": 260, "density": 4}}], )";

}  // namespace gemsem::test
