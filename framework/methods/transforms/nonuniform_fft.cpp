#include "methods/transforms/nonuniform_fft.hpp"

#include <array>

#include "gemsem/assert.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem {
namespace {

/// The Gaussian exp(-gaussian_rate d^2) is cut off this many grid steps to each side. The rate balances that cut
/// against aliasing.
constexpr int gaussian_half_width = 16;
constexpr double gaussian_rate = 0.75 * pi / gaussian_half_width;

/// The fine grid. The modes are counted from the middle one, which keeps them where the Gaussian's transform is large.
class GaussianGrid {
public:
    explicit GaussianGrid(Index modes)
        : middle_(modes / 2), size_(fast_length(std::max<Index>(2 * modes, 4 * gaussian_half_width))) {
        for (int m = 0; m < 2 * gaussian_half_width; ++m)
            at_steps_[m] = std::exp(-gaussian_rate * m * (m - 2.0 * reach));
    }

    Index size() const { return size_; }
    /// Where a mode stands in an FFT with the sign `sense` in its exponent.
    Index slot(Index mode, int sense) const { return (size_ - sense * (mode - middle_)) % size_; }
    /// One over the Gaussian's transform.
    double deconvolution(Index mode) const {
        const double frequency = pi * static_cast<double>(mode - middle_) / static_cast<double>(size_);
        return std::sqrt(gaussian_rate / pi) * std::exp(frequency * frequency / gaussian_rate);
    }
    Complex middle_mode(double cycles) const {
        return std::polar(1.0, 2 * pi * std::remainder(static_cast<double>(middle_) * cycles, 1.0));
    }

    /// Calls visit(grid index, Gaussian) for the grid points around a point. Two exponentials serve them all.
    template <class Visit>
    void around(double cycles, Visit visit) const {
        const double position = (cycles - std::floor(cycles)) * static_cast<double>(size_);
        const double cell = std::floor(position);
        const double offset = position - cell;
        const double ratio = std::exp(2 * gaussian_rate * offset);
        double factor = std::exp(-gaussian_rate * (offset + reach) * (offset + reach));
        Index index = (static_cast<Index>(cell) - reach + size_) % size_;
        for (const double at_step : at_steps_) {
            visit(index, factor * at_step);
            factor *= ratio;
            index = index + 1 < size_ ? index + 1 : 0;
        }
    }

private:
    static constexpr int reach = gaussian_half_width - 1;  ///< from a point's cell back to the first grid point

    Index middle_;
    Index size_;
    std::array<double, 2 * gaussian_half_width> at_steps_{};
};

}  // namespace

Index fast_length(Index count) {
    Index best = 2;
    while (best < count) best *= 2;
    for (Index fives = 2; fives < best; fives *= 5) {
        for (Index threes = fives; threes < best; threes *= 3) {
            Index length = threes;
            while (length < count) length *= 2;
            best = std::min(best, length);
        }
    }
    return best;
}

std::vector<Complex> sum_to_modes(std::span<const double> cycles, std::span<const Complex> weights, Index modes) {
    GEMSEM_ASSERT(cycles.size() == weights.size());
    const GaussianGrid grid(modes);
    std::vector<Complex> values(grid.size());
    for (std::size_t m = 0; m < cycles.size(); ++m) {
        const Complex weight = weights[m] * grid.middle_mode(cycles[m]);
        grid.around(cycles[m], [&](Index index, double gaussian) { values[index] += gaussian * weight; });
    }
    fourier_transform(as_column(values));
    std::vector<Complex> coefficients(modes);
    for (Index j = 0; j < modes; ++j) coefficients[j] = values[grid.slot(j, 1)] * grid.deconvolution(j);
    return coefficients;
}

ComplexMatrix sum_to_points(ConstComplexView coefficients, std::span<const double> cycles) {
    const GaussianGrid grid(coefficients.rows);
    ComplexMatrix values(grid.size(), coefficients.columns);
    for (Index j = 0; j < coefficients.rows; ++j) {
        const double factor = grid.deconvolution(j);
        for (Index c = 0; c < coefficients.columns; ++c) values(grid.slot(j, -1), c) = factor * coefficients(j, c);
    }
    fourier_transform(values);
    ComplexMatrix sums(std::ssize(cycles), coefficients.columns);
    for (Index m = 0; m < sums.rows(); ++m) {
        const Complex shift = std::conj(grid.middle_mode(cycles[m]));
        for (Index c = 0; c < sums.columns(); ++c) {
            Complex sum = 0;
            grid.around(cycles[m], [&](Index index, double gaussian) { sum += gaussian * values(index, c); });
            sums(m, c) = shift * sum;
        }
    }
    return sums;
}

}  // namespace gemsem
