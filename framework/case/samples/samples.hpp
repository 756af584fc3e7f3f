// Functions given by samples. They are zero outside the samples, and 8-point Lagrange interpolants between them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "case/text/csv.hpp"
#include "gemsem/types.hpp"

namespace gemsem {

struct SignalSamples {
    std::vector<double> t;  ///< rising
    std::vector<double> values;

    void operator()(std::span<const double> times, std::span<double> result) const;
    /// Estimated, relative to the largest sample.
    double interpolation_error() const;
};

struct GridSamples {
    std::vector<double> x;  ///< rising
    std::vector<double> y;
    std::vector<double> values;  ///< at (x[i], y[j]) in j * x.size() + i

    void operator()(std::span<const Point> points, std::span<double> result) const;
    /// Estimated, relative to the largest sample.
    double interpolation_error() const;
};

/// From the columns t and value, in any order of rows. Throws SyntaxError.
SignalSamples signal_from_table(const Table& table);
/// From the columns x, y and value, in any order of rows. Throws SyntaxError.
GridSamples grid_from_table(const Table& table);

/// By its first bytes.
bool is_netcdf(const std::filesystem::path& file);
/// Without a name it takes the only variable over x and y. Throws InputError. Not concurrent with any use of netCDF.
GridSamples grid_from_netcdf(const std::filesystem::path& file, const std::string& variable);

}  // namespace gemsem
