// Tells whether a finished run may stand for a new one.
#pragma once

#include <map>

#include "case/case_file.hpp"

namespace gemsem {

class Fingerprints {
public:
    /// 32 hexadecimal digits, which change with `place`, the resolved case, and the content of its input files, its
    /// plugins and this library.
    std::string of(const BuiltCase& built, std::string_view place);

private:
    /// Found once: a library stays as it was loaded, whereas an input file is read again for each run.
    const std::string& of_library(const std::filesystem::path& file);

    std::map<std::filesystem::path, std::string> libraries_;
};

}  // namespace gemsem
