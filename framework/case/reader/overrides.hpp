// Changes to a case from outside its file.
#pragma once

#include "case/text/json.hpp"

namespace gemsem {

/// Applies NAME=VALUE, as CaseFile::set describes it. Throws InputError.
void apply_override(Json& root, std::string_view assignment);

}  // namespace gemsem
