// A formula as typed, made fit for muparser.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace gemsem {

struct FormulaSource {
    std::string text;                 ///< in ASCII, with ^ for powers
    std::set<std::string> names;      ///< of variables and constants
    std::set<std::string> functions;  ///< those that it calls
};

/// Throws InputError for what muparser would misread in silence, such as 1,5*x and x=7, or would explain badly.
FormulaSource scan_formula(std::string_view typed);

/// Whether a formula could name it.
bool is_identifier(std::string_view name);

}  // namespace gemsem
