// The numbers of a binary file, or of a matrix in text. Everything here throws InputError.
#pragma once

#include <filesystem>

#include "case/tables/table.hpp"

namespace gemsem {

struct Array {
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::vector<double> values;     ///< row by row; some may not be finite
    std::vector<Heading> headings;  ///< of the columns, or none
    std::optional<double> sample_rate;
    /// The coordinates of the columns and of the rows, if the file has them.
    std::vector<double> x;
    std::vector<double> y;
    std::vector<std::string> doubts;  ///< as those of a DataTable

    double operator()(std::size_t row, std::size_t column) const { return values[row * columns + column]; }
};

Array transposed(const Array& array);

/// Refuses an array that is empty or over the limits. Call it before any memory is taken for the values.
void check_array_size(double rows, double columns);

/// A long, flat array is taken to have a row for each column of the table.
DataTable table_from_array(const Array& array, const TableRequest& request);

/// NumPy's format, with integers or reals in one or two dimensions.
Array parse_npy(std::string_view bytes);

/// A column for each channel. Whole numbers are scaled so that their full range is from -1 to 1.
Array read_wav(std::string_view bytes);

/// MATLAB's formats 5 to 7.3: the variable that is asked for, or the only matrix, or all the vectors as columns.
/// `bytes` are the file's. Not concurrent with any use of netCDF.
Array read_mat(const std::filesystem::path& file, std::string_view bytes, const TableRequest& request);

/// The libraries for these two formats pass over a missing end.
void check_wav_length(std::string_view bytes);
void check_mat_length(std::string_view bytes);

}  // namespace gemsem
