// The Galerkin basis on the ring's opening |theta| < alpha: T_p(theta / alpha) / sqrt(alpha^2 - theta^2). Up to a
// constant, the Fourier coefficient of order n of function p is J_p(n alpha).
#pragma once

#include <array>

#include "gemsem/matrix.hpp"
#include "gemsem/waves.hpp"

namespace split_ring {

using namespace gemsem;

/// J_p(n alpha) for n = first, ..., first + count - 1 in the rows, and p < functions in the columns.
RealMatrix fourier_coefficients(double alpha, Index first, Index count, Index functions);

/// Function p is even or odd in theta as p is. The ring's symmetry keeps the two kinds apart.
inline constexpr std::array parities{0, 1};

constexpr Index count_of_parity(Index functions, int parity) {
    return (functions + 1 - parity) / 2;
}

/// Of a table with a column for each function.
constexpr ConstRealView columns_of_parity(ConstRealView table, int parity) {
    return {table.data + parity * table.stride, table.rows, count_of_parity(table.columns, parity), 2 * table.stride};
}

/// How many functions resolve the flow through the opening, for z = ka and arriving orders up to `order`.
Index function_count(double alpha, double z, int order, double tolerance);

/// The sum over |n| > order of J_q(n alpha) J_p(n alpha) / (z^2 J_n'(z) H_n'(z)).
///
/// Far up, a term is pi / (i |n|) times a power series in z^2. The sums of its coefficients do not depend on z and are
/// made once; the first, which converges slowly, is a logarithmic kernel and has a closed form.
class KernelTail {
public:
    KernelTail(double alpha, Index functions, int order, double largest_z);

    /// The order to which `add_to` needs the waves.
    int exact_order() const { return exact_order_; }
    /// For the functions of one parity. Between an even and an odd one, the orders n and -n cancel.
    void add_to(ComplexView kernel, int parity, Complex z, const Waves& waves) const;

private:
    RealView moment(int parity, int m);
    void add_series(double alpha, Index first, Index count);

    int order_;
    int exact_order_;
    double largest_z_;
    RealMatrix exact_;  ///< Fourier coefficients of the orders that are summed term by term
    /// For each parity: in the column m, the matrix that goes with (z / largest_z)^2m.
    std::array<RealMatrix, 2> moments_;
};

}  // namespace split_ring
