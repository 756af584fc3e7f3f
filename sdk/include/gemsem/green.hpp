// The free-space Green function at one wavenumber, tabulated for the kernels of boundary integral equations.
#pragma once

#include <array>
#include <vector>

#include "gemsem/polynomial.hpp"

namespace gemsem {

/// G(r) = (i/4) H^(1)_0(kr) or -(i/4) H^(2)_0(kr).
enum class Radiation { outgoing, incoming };

struct GreenValues {
    Complex value;
    Complex slope;
};

/// G and G'/r, for r > 0.
GreenValues green_function(Complex k, Radiation radiation, double r);

/// Concurrent.
class GreenTable {
public:
    /// `split` holds up to the first distance. `plain` holds at any distance, and is fast up to the second.
    GreenTable(Complex k, Radiation radiation, double split_distance, double plain_distance = 0);

    /// G and Psi = G'/r + 1 / (2 pi r^2) are each A(r) log r + B(r), with A and B entire. This is a quadrature's
    /// version of the two: its weights multiply A and B.
    [[gnu::always_inline]] GreenValues split(double r, double log_weight, double weight) const {
        const auto parts = look_up(split_, r * modulus_);
        return {parts[2] * log_weight + parts[0] * weight, parts[3] * log_weight + parts[1] * weight};
    }

    /// G and G'/r, for r > 0.
    [[gnu::always_inline]] GreenValues plain(double r) const {
        const double position = r * modulus_ - plain_start;
        if (position < 0) {
            const GreenValues near = split(r, std::log(r), 1);
            return {near.value, near.slope - 1 / (2 * pi * r * r)};
        }
        if (position >= static_cast<double>(plain_.size())) return green_function(k_, radiation_, r);
        const auto parts = look_up(plain_, position);
        return {parts[0], parts[1]};
    }

private:
    friend class LayerKernels;

    /// Each interval is 1 / |k| long. From this |k| r on, such polynomials match the Hankel functions to 1e-13.
    static constexpr Index plain_start = 3;
    static constexpr std::size_t terms = 12;
    /// On one interval. The alignment keeps each wide vector of coefficients within a cache line.
    template <std::size_t Functions>
    struct alignas(64) Polynomials {
        std::array<std::array<Complex, Functions>, terms> coefficients;
    };
    template <std::size_t Functions>
    using Table = std::vector<Polynomials<Functions>>;

    template <std::size_t Functions>
    [[gnu::always_inline]] static std::array<Complex, Functions> look_up(const Table<Functions>& table,
                                                                         double position) {
        const auto interval = static_cast<Index>(position);
        return evaluate_powers(table[interval].coefficients, 2 * (position - static_cast<double>(interval)) - 1);
    }

    Complex k_;
    Radiation radiation_;
    double modulus_;
    Table<4> split_;  ///< B of G and of Psi, then their A
    Table<2> plain_;
};

}  // namespace gemsem
