#include "support/exact_waves.hpp"

#include <boost/math/quadrature/gauss.hpp>
#include <limits>

namespace gemsem::test {
namespace {

constexpr double last_exponent = 32;  // of a Gaussian, where it ends

Complex first_hankel(int n, double x) {
    return {jn(n, x), yn(n, x)};
}

template <class Function>
auto derivative(Function function, int n, double x) {
    return n / x * function(n, x) - function(n + 1, x);
}

/// Graded towards the logarithm at 0, and narrow enough for exp(i omega delay) and the cylinder's resonances.
std::vector<std::pair<double, double>> frequency_rule(double top, double delay) {
    using Gauss = boost::math::quadrature::gauss<double, 20>;
    const double widest = std::min(20 / delay, top / 8);
    std::vector<std::pair<double, double>> rule;
    for (double low = 1e-13 * top; low < top;) {
        const double half = std::min(widest, 3 * low) / 2;
        for (std::size_t j = 0; j < Gauss::abscissa().size(); ++j) {
            for (const double side : {-1, 1}) {
                rule.emplace_back(low + half * (1 + side * Gauss::abscissa()[j]), half * Gauss::weights()[j]);
            }
        }
        low += 2 * half;
    }
    return rule;
}

bool is_within(const std::optional<ExactCylinder>& cylinder, Point point) {
    return cylinder && length(point - cylinder->centre) < cylinder->radius;
}

/// Adds the scattered field outside the cylinder, and the total one inside.
void add_series(const ExactCylinder& body, const ExactPulse& wave, double k, std::span<const Point> points,
                std::span<Complex> field) {
    const double x = k * body.radius;
    const double inner = body.index * x;
    const int orders = static_cast<int>(std::max(x, inner) + 8 * std::cbrt(x) +
                                        (x < 1e-4      ? 16
                                         : wave.source ? 40
                                                       : 14));
    const Point to_source = wave.source.value_or(Point{}) - body.centre;
    for (int n = 0; n <= orders; ++n) {
        using Wall = ExactCylinder::Wall;
        const double value = body.wall == Wall::hard ? 1 : body.wall == Wall::soft ? 0 : body.density * jn(n, inner);
        const double rise = body.wall == Wall::hard   ? 0
                            : body.wall == Wall::soft ? 1
                                                      : body.index * derivative(jn, n, inner);
        const Complex outgoing = -(value * derivative(jn, n, x) - rise * jn(n, x)) /
                                 (value * derivative(first_hankel, n, x) - rise * first_hankel(n, x));
        const Complex arriving =
            wave.source ? imaginary_unit / 4.0 * first_hankel(n, k * length(to_source))
                        : std::polar(1.0, n * pi / 2 + k * dot(body.centre, polar_point(1, wave.direction)));
        for (std::size_t i = 0; i < points.size(); ++i) {
            const Point offset = points[i] - body.centre;
            const double r = length(offset);
            const Complex radial = r >= body.radius
                                       ? outgoing * first_hankel(n, k * r)
                                       : (jn(n, x) + outgoing * first_hankel(n, x)) / value * jn(n, body.index * k * r);
            const double turn = std::cos(n * (angle(offset) - (wave.source ? angle(to_source) : wave.direction)));
            const Complex term = (n == 0 ? 1 : 2) * turn * arriving * radial;
            if (std::isfinite(term.real() + term.imag())) field[i] += term;  // at the lowest frequencies Y_n overflows
        }
    }
}

/// Adds (1 / pi) Re of the integral of spectrum(omega) field(omega) exp(-i omega t).
void add_wave(const ExactScene& scene, const ExactPulse& wave, const std::function<Complex(double)>& spectrum,
              double top, bool with_incident, std::span<const Point> points, std::span<const double> times,
              RealMatrix& result) {
    const auto travel = [&](Point point) {
        return wave.source ? length(point - *wave.source) : dot(point, polar_point(1, wave.direction));
    };
    double delay = 0;
    for (const Point point : points) {
        const double detour =
            scene.cylinder ? 2 * length(point - scene.cylinder->centre) + 40 * scene.cylinder->radius : 0;
        for (const double time : times) delay = std::max(delay, std::abs(time - wave.time - travel(point)) + detour);
    }
    for (const auto& [k, weight] : frequency_rule(top, delay + 6 * wave.width)) {
        std::vector<Complex> field(points.size());
        if (scene.cylinder) add_series(*scene.cylinder, wave, k, points, field);
        for (std::size_t i = 0; with_incident && i < points.size(); ++i) {
            if (is_within(scene.cylinder, points[i])) continue;
            const double phase = k * travel(points[i]);
            field[i] += wave.source ? imaginary_unit / 4.0 * first_hankel(0, phase) : std::polar(1.0, phase);
        }
        const Complex factor = weight / pi * spectrum(k);
        for (Index j = 0; j < result.columns(); ++j) {
            const Complex turned = factor * std::polar(1.0, k * (wave.time - times[j]));
            for (Index i = 0; i < result.rows(); ++i) result(i, j) += (turned * field[i]).real();
        }
    }
}

double bump_transform(const ExactBump& bump, double k) {
    return bump.height * pi * bump.width * bump.width * std::exp(-k * k * bump.width * bump.width / 4);
}

/// The Hankel transform of the bump.
void add_free_bump(const ExactScene& scene, const ExactBump& bump, double top, std::span<const Point> points,
                   std::span<const double> times, RealMatrix& result) {
    for (Index i = 0; i < result.rows(); ++i) {
        if (is_within(scene.cylinder, points[i])) continue;
        const double r = length(points[i] - bump.centre);
        for (const auto& [k, weight] : frequency_rule(top, r + std::ranges::max(times) + 6 * bump.width)) {
            const double term = weight * k / (2 * pi) * bump_transform(bump, k) * j0(k * r);
            for (Index j = 0; j < result.columns(); ++j) {
                result(i, j) += term * (bump.is_rate ? std::sin(k * times[j]) / k : std::cos(k * times[j]));
            }
        }
    }
}

}  // namespace

RealMatrix ExactScene::potential(std::span<const Point> points, std::span<const double> times) const {
    RealMatrix result(std::ssize(points), std::ssize(times));
    for (const ExactPulse& pulse : pulses) {
        const auto side = [&](double omega) { return std::exp(-omega * omega * pulse.width * pulse.width / 4); };
        const auto spectrum = [&](double omega) {
            return pulse.height * pulse.width * std::sqrt(pi) / 2 *
                   (side(omega - pulse.carrier) + side(omega + pulse.carrier));
        };
        add_wave(*this, pulse, spectrum, pulse.carrier + 2 * std::sqrt(last_exponent) / pulse.width, true, points,
                 times, result);
    }
    for (const ExactBump& bump : bumps) {
        const double top = 2 * std::sqrt(last_exponent) / bump.width;
        add_free_bump(*this, bump, top, points, times, result);
        // Outside itself a round bump radiates as a line source at its centre, by the mean value theorem.
        const auto spectrum = [&](double k) {
            return bump_transform(bump, k) * (bump.is_rate ? Complex(1) : Complex(0, -k));
        };
        if (cylinder)
            add_wave(*this, {.source = bump.centre, .width = bump.width}, spectrum, top, false, points, times, result);
    }
    for (Index i = 0; i < result.rows(); ++i) {
        if (!is_within(cylinder, points[i]) || cylinder->wall == ExactCylinder::Wall::penetrable) continue;
        for (Index j = 0; j < result.columns(); ++j) result(i, j) = std::numeric_limits<double>::quiet_NaN();
    }
    return result;
}

}  // namespace gemsem::test
