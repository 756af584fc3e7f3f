// The points lie across the lanes of the vectors. For a tile of points and of columns, the sum over the first basis
// stays in registers, so the products of the two bases are never formed.
#include <algorithm>
#include <array>

#include "gemsem/detail/field_kernels.hpp"
#include "vectors.hpp"

namespace gemsem::kernels {
namespace {

constexpr int widest_tile = 4;
constexpr int tallest_tile = vector_registers > 16 ? 3 : 2;

struct TensorProduct {
    ConstRealView first;
    ConstRealView second;
    ConstRealView coefficients;
    RealView values;

    void sum() const {
        Index column = 0;
        for (; column + widest_tile <= values.columns; column += widest_tile) sum_columns<widest_tile>(column);
        for (; column + 2 <= values.columns; column += 2) sum_columns<2>(column);
        if (column < values.columns) sum_columns<1>(column);
    }

    template <int Width>
    void sum_columns(Index column) const {
        constexpr Index step = lanes<WidestVector>;
        Index row = 0;
        for (; row + tallest_tile * step <= values.rows; row += tallest_tile * step) {
            sum_tile<WidestVector, tallest_tile, Width>(row, column);
        }
        // The last tile overlaps the one before it, and writes some values twice.
        for (; row < values.rows && values.rows >= step; row += step) {
            sum_tile<WidestVector, 1, Width>(std::min(row, values.rows - step), column);
        }
        for (; row < values.rows; ++row) sum_tile<double, 1, Width>(row, column);
    }

    template <class Vector, int Height, int Width>
    void sum_tile(Index row, Index column) const {
        using Tile = std::array<std::array<Vector, Height>, Width>;
        Tile totals{};
        for (Index c = 0; c < second.columns; ++c) {
            Tile inner{};
            for (Index j = 0; j < first.columns; ++j) {
#pragma GCC unroll 4
                for (int f = 0; f < Width; ++f) {
                    const double coefficient = coefficients(j + c * first.columns, column + f);
#pragma GCC unroll 3
                    for (int i = 0; i < Height; ++i)
                        inner[f][i] += load<Vector>(&first(row + i * lanes<Vector>, j)) * coefficient;
                }
            }
#pragma GCC unroll 4
            for (int f = 0; f < Width; ++f) {
#pragma GCC unroll 3
                for (int i = 0; i < Height; ++i)
                    totals[f][i] += load<Vector>(&second(row + i * lanes<Vector>, c)) * inner[f][i];
            }
        }
        for (int f = 0; f < Width; ++f) {
            for (int i = 0; i < Height; ++i) store(totals[f][i], &values(row + i * lanes<Vector>, column + f));
        }
    }
};

}  // namespace

void sum_tensor_product(ConstRealView first, ConstRealView second, ConstRealView coefficients, RealView values) {
    TensorProduct{first, second, coefficients, values}.sum();
}

}  // namespace gemsem::kernels
