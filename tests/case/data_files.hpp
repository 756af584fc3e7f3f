// What the program makes of one data file.
#pragma once

#include <fmt/format.h>

#include "case/cases.hpp"
#include "gemsem/errors.hpp"

namespace gemsem::test {

/// A case that names the file "f" in a scratch folder. `keys` go beside "file", and `more` in the case.
class WithFile {
public:
    explicit WithFile(const std::string& bytes = "") { work.write("f", bytes); }

    std::vector<Point> points(const std::string& keys = "", const std::string& more = "") {
        return read(lit + R"(, "probes": {"points": )" + object(keys) + "}", more).probes.points;
    }

    /// Each sample of a pressure as (t, value).
    std::vector<Point> samples(const std::string& keys = "", const std::string& more = "") {
        const std::string members =
            R"("gem": {}, "incident": {"type": "plane-wave", "pressure": )" + object(keys) + "}";
        const Incident wave = read(members, more).incident.at(0);
        std::vector<double> values(wave.sample_times.size());
        wave.signal(wave.sample_times, values);
        std::vector<Point> found;
        found.reserve(values.size());
        for (std::size_t n = 0; n < values.size(); ++n) found.push_back({wave.sample_times[n], values[n]});
        return found;
    }

    /// On the domain from (-2, -1) to (2, 1).
    SpaceFunction field(const std::string& keys = "", const std::string& more = "") {
        return read(evolved + R"(, "initial": {"potential": )" + object(keys) + "}", more).initial->potential;
    }

    Case read(const std::string& members, const std::string& more = "") {
        const BuiltCase built = build(members + (more.empty() ? "" : ", " + more), work.path());
        warnings.clear();
        for (const std::string& warning : built.warnings) {
            if (!contains(warning, "between the samples")) warnings += warning + "\n";
        }
        // The stored case must mean the same beside the stored file.
        work.write("input-f", work.read("f"));
        CHECK(CaseFile::parse(built.resolved, work.path()).build(registry()).resolved == built.resolved);
        return built.problem;
    }

    Workspace work;
    std::string warnings;  ///< of the last reading, but for those of coarse samples

private:
    static std::string object(const std::string& keys) {
        return R"({"file": "f")" + (keys.empty() ? "" : ", " + keys) + "}";
    }
};

inline const std::string in_si = R"("units": "SI")";

inline bool same_points(const std::vector<Point>& found, const std::vector<Point>& wanted) {
    for (const Point point : found) UNSCOPED_INFO(point.x << ", " << point.y);
    return std::ranges::equal(found, wanted, [](Point a, Point b) { return length(a - b) <= 1e-12 * (1 + length(b)); });
}

/// For CHECK_THROWS_WITH.
inline auto says(const std::string& part) {
    return Catch::Matchers::Predicate<std::string>([=](const std::string& message) { return contains(message, part); },
                                                   part);
}

}  // namespace gemsem::test
