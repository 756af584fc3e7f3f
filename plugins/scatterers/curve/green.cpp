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
        // Bjorck and Pereyra: divided differences, then the Newton form multiplied out.
        for (int part = 0; part < 4; ++part) {
            for (int j = 1; j < terms; ++j) {
                for (int i = terms - 1; i >= j; --i) {
                    c[i][part] = (c[i][part] - c[i - 1][part]) / (nodes[i] - nodes[i - j]);
                }
            }
            for (int j = terms - 2; j >= 0; --j) {
                for (int i = j; i < terms - 1; ++i) c[i][part] -= nodes[j] * c[i + 1][part];
            }
        }
    }
}

}  // namespace curve
