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

GreenTable::GreenTable(Complex k, Radiation radiation, double split_distance, double plain_distance)
    : k_(k), radiation_(radiation), modulus_(std::abs(k)) {
    constexpr double margin = 1 + 1e-9;  // for the rounding of a distance
    const auto intervals_to = [&](double distance) { return static_cast<Index>(margin * distance * modulus_) + 1; };
    split_.resize(std::max(intervals_to(split_distance), plain_start));
    plain_.resize(std::max<Index>(intervals_to(plain_distance) - plain_start, 0));

    std::array<double, terms> nodes{};
    for (std::size_t i = 0; i < terms; ++i) nodes[i] = std::cos(pi * (i + 0.5) / terms);
    for (Index interval = 0; interval < std::max(std::ssize(split_), plain_start + std::ssize(plain_)); ++interval) {
        const bool is_split = interval < std::ssize(split_);
        const bool is_plain = interval >= plain_start && interval < plain_start + std::ssize(plain_);
        for (std::size_t i = 0; i < terms; ++i) {
            const double r = (interval + (1 + nodes[i]) / 2) / modulus_;
            const auto [whole, factors] = green_parts(k, radiation, r);
            if (is_plain) plain_[interval - plain_start].coefficients[i] = {whole.value, whole.slope};
            if (!is_split) continue;
            const Complex psi = whole.slope + 1 / (2 * pi * r * r);
            const double logarithm = std::log(r);
            split_[interval].coefficients[i] = {whole.value - factors.value * logarithm,
                                                psi - factors.slope * logarithm, factors.value, factors.slope};
        }
        if (is_split) values_to_powers(nodes, split_[interval].coefficients);
        if (is_plain) values_to_powers(nodes, plain_[interval - plain_start].coefficients);
    }
}

GreenValues green_function(Complex k, Radiation radiation, double r) {
    return green_parts(k, radiation, r).whole;
}

}  // namespace gemsem
