// A data file in any format that is read. The format is told by the first bytes, not by the name.
#pragma once

#include "case/tables/array.hpp"

namespace gemsem {

enum class DataFormat { text, netcdf, wav, npy, mat };

DataFormat data_format(const std::filesystem::path& file);

/// Any but netCDF, which holds only grids. Everything here throws InputError.
class DataFile {
public:
    DataFile(const std::filesystem::path& file, TableRequest request);

    DataTable table() const;
    Array matrix() const;
    /// Whether it is a matrix that comes with its coordinates.
    bool has_axes() const { return !array_.x.empty(); }

private:
    TableRequest request_;
    std::optional<std::string> text_;
    Array array_;
};

}  // namespace gemsem
