// One variable of a netCDF file, read as the netCDF User Guide's attribute conventions and the CF conventions say.
#pragma once

#include <string>
#include <vector>

#include "case/tables/units.hpp"

namespace gemsem {

/// Throws InputError unless the library's status is success.
void check_netcdf(int status);

/// Its file must stay open.
class NetcdfVariable {
public:
    struct Dimension {
        int id = 0;
        std::string name;
        std::size_t length = 0;
    };

    /// `folder` is the group's path: "" or "run1/".
    NetcdfVariable(int group, int id, const std::string& folder);

    /// Unpacked. Throws InputError if one is missing.
    std::vector<double> values() const;
    /// With the attribute `units`.
    Heading heading() const;

    std::string name;
    std::string path;                   ///< with the names of its groups
    std::vector<Dimension> dimensions;  ///< the slowest first, without those of length 1

private:
    std::vector<double> numbers(const char* attribute) const;
    std::string text(const char* attribute) const;
    std::vector<double> missing_values() const;
    double as_stored(double value) const;
    bool bounds_unpacked_values(const char* attribute) const;

    int group_;
    int id_;
    int type_ = 0;
    double unsigned_range_ = 0;  ///< what `_Unsigned` adds to a negative value
};

}  // namespace gemsem
