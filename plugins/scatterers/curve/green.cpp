#include "green.hpp"

#include "gemsem/bessel.hpp"

namespace curve {
namespace {

std::array<Complex, 4> parts(Complex k, Radiation radiation, double r) {
    const LowOrders low = low_orders(k * r);
    const bool outgoing = radiation == Radiation::outgoing;
    const Complex quarter = imaginary_unit / 4.0;
    const Complex value = quarter * (outgoing ? low.h0 : low.h0 - 2.0 * low.j0);
    const Complex slope = -quarter * k / r * (outgoing ? low.h1 : low.h1 - 2.0 * low.j1) + 1 / (2 * pi * r * r);
    const Complex value_log = -low.j0 / (2 * pi);
    const Complex slope_log = k * low.j1 / (2 * pi * r);
    return {value_log, value - value_log * std::log(r), slope_log, slope - slope_log * std::log(r)};
}

}  // namespace

Green::Green(Complex k, Radiation radiation, double longest_distance)
    : panels_per_length_(std::max(std::abs(k), 0.5)),
      panels_(static_cast<std::size_t>(longest_distance * panels_per_length_) + 2) {
    std::array<double, terms> nodes{};
    for (int i = 0; i < terms; ++i) nodes[i] = std::cos(pi * (i + 0.5) / terms);
    for (std::size_t panel = 0; panel < panels_.size(); ++panel) {
        auto& c = panels_[panel];
        for (int i = 0; i < terms; ++i) c[i] = parts(k, radiation, (panel + (1 + nodes[i]) / 2) / panels_per_length_);
        values_to_powers(nodes, c);
    }
}

}  // namespace curve
