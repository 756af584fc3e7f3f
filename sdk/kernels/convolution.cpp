// Compilers do not find the best form of the convolution by themselves, so it is written with their vector type.
#include <array>

#include "gemsem/detail/field_kernels.hpp"
#include "vectors.hpp"

namespace gemsem::kernels {
namespace {

constexpr Index row_lanes = lanes<WidestVector>;
static_assert(row_lanes <= Convolution::padding);

/// Sums `Height` vectors of rows. Those past the last row are dropped.
template <int Height>
void convolve_rows(const Convolution& task, Index first) {
    // Four sums for each row, so that no step waits for the one before.
    std::array<WidestVector, Height> real_real{};
    std::array<WidestVector, Height> imag_imag{};
    std::array<WidestVector, Height> real_imag{};
    std::array<WidestVector, Height> imag_real{};
    for (Index j = 0; j < std::ssize(task.x); ++j) {
#pragma GCC unroll 2
        for (int v = 0; v < Height; ++v) {
            const auto real = load<WidestVector>(task.real + first + v * row_lanes - j);
            const auto imag = load<WidestVector>(task.imag + first + v * row_lanes - j);
            real_real[v] += real * task.x[j].real();
            imag_imag[v] += imag * task.x[j].imag();
            real_imag[v] += real * task.x[j].imag();
            imag_real[v] += imag * task.x[j].real();
        }
    }
    constexpr std::array<double, Convolution::padding> lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};
#pragma GCC unroll 2
    for (int v = 0; v < Height; ++v) {
        const Index row = first + v * row_lanes;
        const auto is_used = load<WidestVector>(lane_numbers.data()) < static_cast<double>(task.rows - row);
        const auto real = load<WidestVector>(task.sum_real + row);
        const auto imag = load<WidestVector>(task.sum_imag + row);
        store(is_used ? real + (real_real[v] - imag_imag[v]) : real, task.sum_real + row);
        store(is_used ? imag + (real_imag[v] + imag_real[v]) : imag, task.sum_imag + row);
    }
}

}  // namespace

void convolve(const Convolution& task) {
    Index first = 0;
    for (; task.rows - first > row_lanes; first += 2 * row_lanes) convolve_rows<2>(task, first);
    if (first < task.rows) convolve_rows<1>(task, first);
}

}  // namespace gemsem::kernels
