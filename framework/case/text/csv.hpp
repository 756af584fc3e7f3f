// Tables of numbers, as spreadsheets, scripts and instruments save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gemsem {

struct Table {
    std::vector<std::vector<double>> columns;  ///< in the order asked for; all numbers are finite
    std::vector<std::string> headings;         ///< the cells of the lines above the numbers
    std::vector<int> lines;                    ///< of each row in the file
};

/// Finds the columns by their headings, or else by position. There is at least one row. Throws SyntaxError.
Table parse_csv(std::string_view text, const std::vector<std::string>& names);

}  // namespace gemsem
