// H_0(z) = (2i / pi) J_0(z) log z + an entire function, and likewise H_1 with its pole (DLMF 10.8.1 and 10.8.2).
#include "gemsem/green.hpp"

#include <algorithm>

#include "gemsem/bessel.hpp"

namespace gemsem {
namespace {

/// G and G'/r, and the factors of log r in them.
struct GreenParts {
    GreenValues whole;
    GreenValues log_factors;
};

GreenParts outgoing_parts(Complex k, double r) {
    const LowOrders low = low_orders(k * r);
    const Complex quarter = imaginary_unit / 4.0;
    return {{quarter * low.h0, -quarter * k / r * low.h1}, {-low.j0 / (2 * pi), k * low.j1 / (2 * pi * r)}};
}

/// The incoming function is the conjugate of the outgoing one at the conjugate wavenumber.
GreenParts green_parts(Complex k, Radiation radiation, double r) {
    if (radiation == Radiation::outgoing) return outgoing_parts(k, r);
    const auto [whole, factors] = outgoing_parts(std::conj(k), r);
    return {{std::conj(whole.value), std::conj(whole.slope)}, {std::conj(factors.value), std::conj(factors.slope)}};
}

}  // namespace

template <std::size_t Functions, class Function>
GreenTable::Table<Functions> GreenTable::tabulate(double start, double end, Function function) const {
    std::array<double, terms> nodes{};
    for (std::size_t i = 0; i < terms; ++i) nodes[i] = std::cos(pi * (i + 0.5) / terms);
    Table<Functions> table(end < start ? 0 : static_cast<std::size_t>(end - start) + 1);
    for (std::size_t interval = 0; interval < table.size(); ++interval) {
        for (std::size_t i = 0; i < terms; ++i) {
            table[interval][i] = function((start + interval + (1 + nodes[i]) / 2) / modulus_);
        }
        values_to_powers(nodes, table[interval]);
    }
    return table;
}

GreenTable::GreenTable(Complex k, Radiation radiation, double split_distance, double plain_distance)
    : k_(k), radiation_(radiation), modulus_(std::abs(k)) {
    constexpr double margin = 1 + 1e-9;  // for the rounding of a distance
    split_ = tabulate<4>(0, std::max(margin * split_distance * modulus_, plain_start / margin), [&](double r) {
        const auto [whole, factors] = green_parts(k, radiation, r);
        const Complex psi = whole.slope + 1 / (2 * pi * r * r);
        const double logarithm = std::log(r);
        return std::array{factors.value, whole.value - factors.value * logarithm, factors.slope,
                          psi - factors.slope * logarithm};
    });
    plain_ = tabulate<2>(plain_start, plain_distance * modulus_, [&](double r) {
        const GreenValues values = green_function(k, radiation, r);
        return std::array{values.value, values.slope};
    });
}

GreenValues green_function(Complex k, Radiation radiation, double r) {
    return green_parts(k, radiation, r).whole;
}

}  // namespace gemsem
