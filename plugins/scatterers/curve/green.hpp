// The free-space Green function, split into a logarithm and smooth parts, tabulated for one wavenumber.
#pragma once

#include <array>
#include <vector>

#include "gemsem/polynomial.hpp"

namespace curve {

using namespace gemsem;

/// G(r) = (i/4) H^(1)_0(kr) or -(i/4) H^(2)_0(kr).
enum class Radiation { outgoing, incoming };

/// A quadrature's version of G and of Psi = G'/r + 1 / (2 pi r^2), weight included.
struct WeightedGreen {
    Complex value;
    Complex slope;
};

class Green {
public:
    Green(Complex k, Radiation radiation, double longest_distance);

    /// Both functions are A(r) log r + B(r) with A and B smooth; the two weights multiply A and B.
    WeightedGreen operator()(double r, double log_weight, double weight) const {
        const double position = r * panels_per_length_;
        const auto panel = static_cast<std::size_t>(position);
        const Parts sum = evaluate_powers(panels_[panel], 2 * (position - static_cast<double>(panel)) - 1);
        return {sum[0] * log_weight + sum[1] * weight, sum[2] * log_weight + sum[3] * weight};
    }

private:
    static constexpr int terms = 12;
    using Parts = std::array<Complex, 4>;

    double panels_per_length_;
    std::vector<std::array<Parts, terms>> panels_;  ///< coefficients of powers of the panel's own coordinate
};

}  // namespace curve
