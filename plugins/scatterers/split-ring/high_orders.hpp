// The field of the orders above N, which RingSolver eliminates. Lengths are in radii. The flow function p adds
//
//     sum over |n| > N of J_p(n alpha) R_n(rho) exp(in theta),
//
// with R_n = J_n(z rho) / (z J_n'(z)) inside the circle, and the same of H_n outside it.
//
// Off the circle the terms fall geometrically. On it they hardly fall at all, but the field is smooth away from the
// tips, so a smooth filter makes the sum converge exponentially there too. Beside a tip, see tip_series.hpp.
#pragma once

#include <array>

#include "opening.hpp"
#include "radial_shell.hpp"

namespace split_ring {

class HighOrders {
public:
    HighOrders(double alpha, Index functions, int order, double largest_z, double tolerance);

    /// Adds the field, with a row for each point: that of the even functions, and that of the odd ones. Points at
    /// similar distances from the centre share work.
    void add_field(Complex z, std::span<const Point> points, const std::array<ComplexView, 2>& fields) const;

private:
    /// A point, and how its series is summed: so many terms, at this stride through the filter; 0 for no filter.
    struct Site {
        Index row = 0;
        double rho = 0;
        double theta = 0;
        int terms = 0;
        int stride = 0;
        bool at_tip = false;
    };
    /// The factors of J_p(n alpha) for each parity: a column for each order, with all real parts above the imaginary.
    using Terms = std::array<RealMatrix, 2>;

    Site site_at(Point point, Index row) const;
    double filter(const Site& site, Index term) const;
    void write_terms(const RadialShell& shell, std::span<const Site> sites, Terms& terms) const;
    /// Takes the terms of a TipSeries out of the row `i`, and adds their sum to the fields instead.
    void sum_tip(Complex z, const Site& site, Index i, Terms& terms, const std::array<ComplexView, 2>& fields) const;
    void add_sums(const Terms& terms, std::span<const Site> sites, const std::array<ComplexView, 2>& fields) const;

    double alpha_;
    int order_;
    double largest_z_;
    double decay_;                ///< the terms must fall by exp(-decay)
    RealMatrix fourier_;          ///< J_p(n alpha) from n = 0
    std::vector<double> filter_;  ///< falls from 1 to 0
};

}  // namespace split_ring
