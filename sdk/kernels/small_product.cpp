// A tile of c stays in registers while the columns of a pass by. They are multiplied by the real and by the imaginary
// parts of b in two sums, so that the inner loop has nothing but multiplications and additions.
#include "small_product.hpp"

#include <array>
#include <cstring>
#include <utility>

namespace gemsem {
namespace {

using OneComplex = double __attribute__((vector_size(16)));
using TwoComplex = double __attribute__((vector_size(32)));

// A tile takes four registers for each column. AVX-512 has 32 of them, and the narrower levels have 16.
#if defined(__AVX512F__)
using WidestVector = double __attribute__((vector_size(64)));
constexpr int tile_columns = 4;
#elif defined(__AVX__)
using WidestVector = TwoComplex;
constexpr int tile_columns = 3;
#else
using WidestVector = OneComplex;
constexpr int tile_columns = 2;
#endif

template <class Vector>
constexpr Index complex_lanes = sizeof(Vector) / sizeof(Complex);

template <class Vector>
Vector load(const Complex* from) {
    Vector vector;
    std::memcpy(&vector, from, sizeof vector);
    return vector;
}

template <class Vector, std::size_t... Lane>
Vector times_i(Vector vector, std::index_sequence<Lane...> /*lanes*/) {
    return Vector{vector[Lane ^ 1U]...} * Vector{(Lane % 2 == 0 ? -1.0 : 1.0)...};
}

template <class Vector, int Height, int Width>
void add_tile(double sign, ConstComplexView a, ConstComplexView b, ComplexView c, Index row, Index column) {
    constexpr Index lanes = complex_lanes<Vector>;
    std::array<std::array<Vector, Height>, Width> by_real{};
    std::array<std::array<Vector, Height>, Width> by_imag{};
    for (Index l = 0; l < a.columns; ++l) {
#pragma GCC unroll 4
        for (int j = 0; j < Width; ++j) {
            const Complex& factor = b(l, column + j);
#pragma GCC unroll 2
            for (int i = 0; i < Height; ++i) {
                const auto part = load<Vector>(&a(row + i * lanes, l));
                by_real[j][i] += part * factor.real();
                by_imag[j][i] += part * factor.imag();
            }
        }
    }
#pragma GCC unroll 4
    for (int j = 0; j < Width; ++j) {
#pragma GCC unroll 2
        for (int i = 0; i < Height; ++i) {
            Complex* target = &c(row + i * lanes, column + j);
            const Vector term = by_real[j][i] + times_i(by_imag[j][i], std::make_index_sequence<2 * lanes>());
            const Vector sum = load<Vector>(target) + sign * term;
            std::memcpy(static_cast<void*>(target), &sum, sizeof sum);
        }
    }
}

/// Does as many strips of this height as fit from `row` on, and returns the first row that is left.
template <class Vector, int Height>
Index add_strips(double sign, ConstComplexView a, ConstComplexView b, ComplexView c, Index row) {
    for (constexpr Index rows = Height * complex_lanes<Vector>; row + rows <= c.rows; row += rows) {
        Index column = 0;
        for (; column + tile_columns <= c.columns; column += tile_columns) {
            add_tile<Vector, Height, tile_columns>(sign, a, b, c, row, column);
        }
        for (; column + 2 <= c.columns; column += 2) add_tile<Vector, Height, 2>(sign, a, b, c, row, column);
        if (column < c.columns) add_tile<Vector, Height, 1>(sign, a, b, c, row, column);
    }
    return row;
}

template <class Widest>
void add_all_strips(double sign, ConstComplexView a, ConstComplexView b, ComplexView c) {
    Index row = add_strips<Widest, 2>(sign, a, b, c, 0);
    row = add_strips<Widest, 1>(sign, a, b, c, row);
    if constexpr (complex_lanes < Widest >> 2) row = add_strips<TwoComplex, 1>(sign, a, b, c, row);
    if constexpr (complex_lanes < Widest >> 1) add_strips<OneComplex, 1>(sign, a, b, c, row);
}

}  // namespace

void add_small_product(double sign, ConstComplexView a, ConstComplexView b, ComplexView c) {
    add_all_strips<WidestVector>(sign, a, b, c);
}

}  // namespace gemsem
