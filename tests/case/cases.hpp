// Small cases for the reader's tests.
#pragma once

#include "case/case_file.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {

inline const std::string fixture_folder = GEMSEM_BUILD_DIR "/tests/case/plugins";

/// The bundled plugins and `every-kind`.
inline const Registry& registry() {
    static const Registry loaded(plugin_folders(std::vector<std::filesystem::path>{fixture_folder}));
    return loaded;
}

/// The members of a case's object, for a test to add to.
inline const std::string lit = R"("incident": {"type": "plane-wave"}, "harmonic": {"omega": 1})";
inline const std::string evolved = R"("gem": {}, "domain": {"x": [-2, 2], "y": [-1, 1]})";

inline BuiltCase build(const std::string& members, const std::filesystem::path& folder = ".") {
    return CaseFile::parse("{" + members + "}", folder).build(registry());
}

inline double value_at(const SpaceFunction& function, Point point) {
    double value = 0;
    function({&point, 1}, {&value, 1});
    return value;
}

/// The text with its first `from` replaced, which must be there.
inline std::string changed(std::string text, const std::string& from, const std::string& to) {
    return text.replace(text.find(from), from.size(), to);
}

}  // namespace gemsem::test
