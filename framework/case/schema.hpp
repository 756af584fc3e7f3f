// What the declarations of the host and the plugins tell editors and readers.
#pragma once

#include <string>

#include "loader/registry.hpp"

namespace gemsem {

/// The JSON Schema of a case, with the parameters of these plugins.
std::string case_schema(const Registry& registry);

/// Plain text: for each parameter its name, what it takes, its default and its help.
std::string describe_parameters(const Descriptor& descriptor);

/// The same as a Markdown table, as the manual has it.
std::string parameter_table(const Descriptor& descriptor);

}  // namespace gemsem
