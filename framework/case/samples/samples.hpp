// Functions given by samples. They are zero outside the samples, and 8-point Lagrange interpolants between them.
#pragma once

#include <vector>

#include "case/tables/array.hpp"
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
SignalSamples signal_from_table(const DataTable& table);
/// From the columns x, y and value, in any order of rows. Throws SyntaxError.
GridSamples grid_from_table(const DataTable& table);

/// From a matrix with its coordinates, which may fall. Throws InputError.
GridSamples grid_from_matrix(const Array& matrix);
/// Whether the first row or column steps evenly, unlike the second.
bool may_hold_coordinates(const Array& matrix);

}  // namespace gemsem
