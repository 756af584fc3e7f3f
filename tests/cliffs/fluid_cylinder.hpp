// The exact series of a fluid cylinder of radius 1 at the origin, with the C library's Bessel functions.
#pragma once

#include <cmath>

#include "methods/runs.hpp"

namespace gemsem::test {

struct FluidCylinder {
    double index = 1;
    double density = 1;

    /// The arriving wave J_n(kr) becomes J_n(kr) + outgoing H_n(kr) outside, and interior J_n(index kr) inside.
    struct Order {
        Complex outgoing;
        Complex interior;
    };

    static Complex hankel(int n, double x) { return {jn(n, x), yn(n, x)}; }

    Order order(int n, double k) const {
        const auto slope = [n](auto function, double x) { return (function(n - 1, x) - function(n + 1, x)) / 2.0; };
        const double value = density * jn(n, index * k);
        const double rise = index * slope(jn, index * k);
        const Complex determinant = value * slope(hankel, k) - rise * hankel(n, k);
        return {(rise * jn(n, k) - value * slope(jn, k)) / determinant, Complex(0, 2 / (pi * k)) / determinant};
    }

    Complex radial(int n, double k, double r) const {
        const auto [outgoing, interior] = order(n, k);
        return r < 1 ? interior * jn(n, index * k * r) : jn(n, k * r) + outgoing * hankel(n, k * r);
    }

    /// Of a plane wave along x. The orders that do not reach the cylinder are left to the closed form.
    Complex plane_wave(double k, Point point) const {
        const double r = length(point);
        Complex sum = r < 1 ? 0 : std::polar(1.0, k * point.x);
        for (int n = 0; n < 1.3 * k + 30; ++n) {
            const Complex wave = r < 1 ? radial(n, k, r) : order(n, k).outgoing * hankel(n, k * r);
            sum += (n == 0 ? 1 : 2) * std::cos(n * angle(point)) * std::polar(1.0, n * pi / 2) * wave;
        }
        return sum;
    }

    /// The largest error at the probes, for that wave and the first frequency.
    double plane_wave_error(const Results& results) const {
        double error = 0;
        for (Index i = 0; i < std::ssize(results.probe_points); ++i) {
            const Complex exact = plane_wave(results.harmonic->omega[0], results.probe_points[i]);
            const double miss = std::abs(results.harmonic->potential(i, 0) - exact);
            REQUIRE(std::isfinite(miss));
            error = std::max(error, miss);
        }
        return error;
    }
};

}  // namespace gemsem::test
