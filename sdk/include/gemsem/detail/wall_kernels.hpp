// The inner loops of boundary integral equations. They live in the same library as those of kernels.hpp. Built
// plugins call them through the outline body, so their signatures and the tables' layout must never change.
#pragma once

#include "gemsem/kernels.hpp"

#pragma GCC visibility push(default)
namespace gemsem::kernels {

/// `add_product` is fastest on a multiple of this many rows, which fill the widest vectors.
inline constexpr Index product_rows = 8;

/// The logarithms of positive normal numbers, in place.
void take_logarithms(std::span<double> values);

/// A GreenTable's polynomials. Each has a column for each unit interval of `modulus` r, which holds the coefficients of
/// the powers 0 to 11 of a variable that goes from -1 to 1 there.
struct GreenPolynomials {
    static constexpr int terms = 12;

    ConstRealView split;  ///< from 0 on; a coefficient is four complex numbers, B of G and of Psi and then their A
    ConstRealView plain;  ///< from `plain_start` on; a coefficient is two complex numbers, of G and of G'/r
    double modulus = 0;
    Index plain_start = 0;
};

/// GreenTable::split with the weight 1, from the squares of the distances. The results have a row for each distance,
/// and two columns for the real and the imaginary part. Returns false if some distances lie beyond the table; their
/// results mean nothing.
[[nodiscard]] bool split_green(const GreenPolynomials& table, std::span<const double> squares,
                               std::span<const double> log_weights, RealView values, RealView slopes);
/// GreenTable::plain likewise.
[[nodiscard]] bool plain_green(const GreenPolynomials& table, std::span<const double> squares, RealView values,
                               RealView slopes);

}  // namespace gemsem::kernels
#pragma GCC visibility pop
