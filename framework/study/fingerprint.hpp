// Tells whether a finished run may stand for a new one.
#pragma once

#include <map>

#include "case/case_file.hpp"

namespace gemsem {

class Fingerprints {
public:
    /// 32 hexadecimal digits, which change with `place`, the resolved case, and the content of its input files, its
    /// plugins and this library. Each file is read once.
    std::string of(const BuiltCase& built, std::string_view place);

private:
    const std::string& of_file(const std::filesystem::path& file);

    std::map<std::filesystem::path, std::string> files_;
};

}  // namespace gemsem
