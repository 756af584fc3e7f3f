// The CSV files that gemsem writes, and reads back. Those that users write are the business of case/.
#pragma once

#include <initializer_list>
#include <vector>

#include "gemsem/matrix.hpp"
#include "output/file.hpp"

namespace gemsem {

class CsvWriter {
public:
    CsvWriter(const std::filesystem::path& file, const std::vector<std::string>& header);

    /// The shortest digits that give the same double again; NaN is an empty cell.
    CsvWriter& number(double value);
    CsvWriter& numbers(std::initializer_list<double> values);
    /// Text that a spreadsheet would take for a formula gets an apostrophe before it.
    CsvWriter& text(std::string_view value);
    void end_row();
    void close() { file_.close(); }

private:
    OutputFile file_;
    std::string row_;
};

/// The first `count` columns of a file without quoted cells, a column of the result per row of the file.
/// A cell that is no number gives NaN. A missing file gives no columns.
RealMatrix read_csv_rows(const std::filesystem::path& file, Index count);

}  // namespace gemsem
