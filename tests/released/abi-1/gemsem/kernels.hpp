// The inner loops. They live in one shared library that is built for each x86-64 level; the system's loader picks
// the best. All may be called concurrently.
#pragma once

#include "gemsem/types.hpp"

namespace gemsem {

/// How a matrix enters a product.
enum class Form { plain, transposed, adjoint };

#pragma GCC visibility push(default)
namespace kernels {

/// c += form(a) b
void add_product(ConstRealView a, ConstRealView b, RealView c, Form form = Form::plain);
void add_product(ConstComplexView a, ConstComplexView b, ComplexView c, Form form = Form::plain);

/// Overwrites a with its LU factors; row i was exchanged with row swaps[i].
void factorise_lu(ComplexView a, std::span<int> swaps);
/// Overwrites b with form(A)^-1 b, for the plain or the transposed form.
void solve_lu(ConstComplexView factors, std::span<const int> swaps, ComplexView b, Form form);

/// Bessel functions of many real arguments at once: a row per argument, a column per order, with a scale s_n that is
/// given by its steps: s_0 = steps[0], s_n = s_(n-1) steps[n].
/// On entry columns 0 and 1 hold J_0 and J_1; on return column n holds J_n(x) s_n. Needs x >= 0 and two columns.
void bessel_downwards(std::span<const double> x, std::span<const double> steps, RealView table);
/// On entry columns 0 and 1 hold C_0 and C_1 of any cylinder function; on return column n holds C_n(x) / s_n.
void bessel_upwards(std::span<const double> x, std::span<const double> steps, RealView table);

}  // namespace kernels
#pragma GCC visibility pop

}  // namespace gemsem
