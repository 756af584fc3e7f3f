// A tile of c stays in registers while the columns of a pass by. Complex columns are multiplied by the real and by the
// imaginary parts of b in two sums, so that the inner loop has nothing but multiplications and additions.
#include "small_product.hpp"

#include <array>
#include <type_traits>
#include <utility>

#include "vectors.hpp"

namespace gemsem {
namespace {

/// A tile takes up to four registers for each column. Without fused multiplications, it needs some for the products.
constexpr int tile_columns = vector_registers > 16 ? 4 : sizeof(WidestVector) > sizeof(TwoDoubles) ? 3 : 2;

template <class Vector, std::size_t... Lane>
Vector times_i(Vector vector, std::index_sequence<Lane...> /*lanes*/) {
    return Vector{vector[Lane ^ 1U]...} * Vector{(Lane % 2 == 0 ? -1.0 : 1.0)...};
}

template <class T>
struct SmallProduct {
    static constexpr bool is_complex = std::is_same_v<T, Complex>;

    double sign;
    MatrixView<const T> a;
    MatrixView<const T> b;
    MatrixView<T> c;

    void add() const {
        Index row = 0;
        if constexpr (!is_complex) row = add_strips<WidestVector, 3>(row);
        row = add_strips<WidestVector, 2>(row);
        row = add_strips<WidestVector, 1>(row);
        if constexpr (sizeof(WidestVector) > sizeof(FourDoubles)) row = add_strips<FourDoubles, 1>(row);
        if constexpr (sizeof(WidestVector) > sizeof(TwoDoubles)) row = add_strips<TwoDoubles, 1>(row);
        if constexpr (!is_complex) add_strips<double, 1>(row);
    }

    /// Does as many strips of this height as fit from `row` on, and returns the first row that is left.
    template <class Vector, int Height>
    Index add_strips(Index row) const {
        for (constexpr Index rows = Height * lanes<Vector, T>; row + rows <= c.rows; row += rows) {
            Index column = 0;
            for (; column + tile_columns <= c.columns; column += tile_columns) {
                add_tile<Vector, Height, tile_columns>(row, column);
            }
            for (; column + 2 <= c.columns; column += 2) add_tile<Vector, Height, 2>(row, column);
            if (column < c.columns) add_tile<Vector, Height, 1>(row, column);
        }
        return row;
    }

    template <class Vector, int Height, int Width>
    void add_tile(Index row, Index column) const {
        std::array<std::array<Vector, Height>, Width> by_real{};
        [[maybe_unused]] std::array<std::array<Vector, Height>, Width> by_imag{};
        for (Index l = 0; l < a.columns; ++l) {
#pragma GCC unroll 4
            for (int j = 0; j < Width; ++j) {
                const T& factor = b(l, column + j);
#pragma GCC unroll 3
                for (int i = 0; i < Height; ++i) {
                    const auto part = load<Vector>(&a(row + i * lanes<Vector, T>, l));
                    by_real[j][i] += part * std::real(factor);
                    if constexpr (is_complex) by_imag[j][i] += part * factor.imag();
                }
            }
        }
#pragma GCC unroll 4
        for (int j = 0; j < Width; ++j) {
#pragma GCC unroll 3
            for (int i = 0; i < Height; ++i) {
                Vector term = by_real[j][i];
                if constexpr (is_complex)
                    term += times_i(by_imag[j][i], std::make_index_sequence<2 * lanes<Vector, T>>());
                T* target = &c(row + i * lanes<Vector, T>, column + j);
                store(load<Vector>(target) + sign * term, target);
            }
        }
    }
};

}  // namespace

void add_small_product(double sign, ConstComplexView a, ConstComplexView b, ComplexView c) {
    SmallProduct<Complex>{sign, a, b, c}.add();
}

void add_small_product(double sign, ConstRealView a, ConstRealView b, RealView c) {
    SmallProduct<double>{sign, a, b, c}.add();
}

}  // namespace gemsem
