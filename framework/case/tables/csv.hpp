// Tables of numbers in text. Both functions throw InputError, which is a SyntaxError where a line is at fault.
#pragma once

#include <string_view>

#include "case/tables/array.hpp"

namespace gemsem {

DataTable parse_csv(std::string_view text, const TableRequest& request);

/// All the numbers, as a matrix. If its first cell is no number, the first row holds x and the first column y.
Array parse_csv_matrix(std::string_view text);

}  // namespace gemsem
