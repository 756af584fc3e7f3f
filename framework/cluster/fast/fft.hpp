// The discrete Fourier transform of a rectangular grid, by Stockham's algorithm (Van Loan, Computational Frameworks for
// the Fast Fourier Transform, 1992) with radices 2 to 5.
//
// Whole lines of the grid go through each butterfly together, which fills the vector lanes; and the lines that only pad
// a convolution are skipped. The SDK's `fourier_transform` does neither.
#pragma once

#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

/// Complex numbers with their real and imaginary parts apart.
struct SplitVector {
    std::vector<double> real;
    std::vector<double> imag;

    explicit SplitVector(Index size = 0) : real(size), imag(size) {}

    Complex get(Index i) const { return {real[i], imag[i]}; }
    void set(Index i, Complex value) {
        real[i] = value.real();
        imag[i] = value.imag();
    }
};

/// The least product of twos, threes and fives that is at least `size`.
Index smooth_size(Index size);

class GridTransform {
public:
    /// Both must be smooth sizes.
    GridTransform(Index width, Index height);

    Index width() const { return std::ssize(across_); }
    Index height() const { return std::ssize(down_); }
    Index size() const { return width() * height(); }

    /// On entry, entry x + used y holds the value at (x, y); those from x = `used` on are zero and are not stored.
    /// On return the vector holds all the modes, in an order of the transform's own. Concurrent.
    void forward(SplitVector& values, Index used) const;
    /// The inverse of that, times size(). It gives only the values with x < `used`.
    void backward(SplitVector& values, Index used) const;

private:
    std::vector<Complex> across_;  ///< the roots of unity of each direction
    std::vector<Complex> down_;
};

}  // namespace gemsem
