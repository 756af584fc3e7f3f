// A field over x and y from a netCDF file. Everything here throws InputError.
#pragma once

#include <array>
#include <istream>

#include "case/tables/array.hpp"

namespace gemsem {

struct NetcdfField {
    Array matrix;                     ///< with its coordinates
    std::array<Heading, 3> headings;  ///< of x, y and the values, with their units
};

/// Without a name it takes the only variable over x and y. Not concurrent with any other use of netCDF.
NetcdfField read_netcdf_field(const std::filesystem::path& file, const std::string& variable);

/// The library gives zeros for what is missing from the end of a file in a classic format. Any other file passes.
void check_classic_netcdf_length(std::istream& file);

}  // namespace gemsem
