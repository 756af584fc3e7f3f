// Feeds any bytes to the readers of cases and of data files.
#pragma once

#include <string_view>

namespace gemsem::test {

/// True if one of the readers takes them. A refusal is fine; a crash or any exception is a finding.
/// A first line "--set NAME=VALUE" changes the case that follows it.
bool try_readers(std::string_view bytes);

}  // namespace gemsem::test
