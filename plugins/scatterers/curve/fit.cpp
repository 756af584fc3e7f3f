#include "fit.hpp"

#include "gemsem/linalg.hpp"

namespace curve {
namespace {

/// The trigonometric interpolant of equally spaced samples.
Series interpolant(Series samples) {
    const Index count = std::ssize(samples);
    fourier_transform(as_column(samples));
    const Index modes = count / 2;
    Series series;
    for (Index m = -modes; m <= modes; ++m) {
        const double share = 2 * std::abs(m) == count ? 0.5 : 1;
        series.push_back(samples[(m + count) % count] * (share / count));
    }
    return series;
}

/// The largest coefficient with |m| >= from.
double largest_from(const Series& series, Index from) {
    const Index modes = std::ssize(series) / 2;
    double largest = 0;
    for (Index m = from; m <= modes; ++m) {
        largest = std::max({largest, std::abs(series[modes + m]), std::abs(series[modes - m])});
    }
    return largest;
}

double tail(const Series& series) {
    return largest_from(series, std::max<Index>(2, 3 * std::ssize(series) / 8));
}

Series truncated(const Series& series, double noise) {
    const Index modes = std::ssize(series) / 2;
    Index kept = modes;
    while (kept > 1 && std::max(std::abs(series[modes + kept]), std::abs(series[modes - kept])) <= noise) --kept;
    return {series.begin() + modes - kept, series.begin() + modes + kept + 1};
}

double roughness(const Series& series) {
    const Index modes = std::ssize(series) / 2;
    double sum = 0;
    for (Index m = -modes; m <= modes; ++m) sum += std::pow(m, 6) * std::norm(series[m + modes]);
    return sum;
}

/// Parameters for unevenly spaced points. A step is its chord over the mean of the chords around it, so that the speed
/// changes slowly but stays low where the points crowd, as they do at sharp turns.
std::vector<double> even_parameters(std::span<const Point> points) {
    const Index count = std::ssize(points);
    const auto chord = [&](Index j) {
        return length(points[(j + 1 + 2 * count) % count] - points[(j + 2 * count) % count]);
    };
    std::vector<double> parameters{0};
    for (Index j = 0; j < count; ++j) {
        double around = 0;
        for (Index i = -8; i <= 8; ++i) around += chord(j + i) * std::exp(-0.2 * static_cast<double>(i * i));
        parameters.push_back(parameters.back() + chord(j) / around);
    }
    const double scale = 2 * pi / parameters.back();
    for (double& s : parameters) s *= scale;
    return parameters;
}

/// The smoothest series that meets the points at those parameters.
Series chord_interpolant(std::span<const Point> points) {
    const Index count = std::ssize(points);
    const Index modes = std::min<Index>(count, 150);
    const std::vector<double> parameters = even_parameters(points);
    ComplexMatrix equations(count + 2 * modes + 1, 2 * modes + 1);
    ComplexMatrix values(equations.rows(), 1);
    for (Index j = 0; j < count; ++j) values(j, 0) = to_complex(points[j]);
    for (Index m = -modes; m <= modes; ++m) {
        for (Index j = 0; j < count; ++j) equations(j, m + modes) = std::polar(1.0, m * parameters[j]);
        equations(count + m + modes, m + modes) = 1e-2 * std::pow(static_cast<double>(m) / modes, 4);
    }
    const ComplexMatrix solution = least_squares(equations, values);
    return {solution.values().begin(), solution.values().end()};
}

}  // namespace

std::optional<Series> series_of_function(const std::function<Point(double)>& position) {
    // Fewer samples could step over a narrow bump, however well they converge without it.
    constexpr Index count = 4096;
    Series samples;
    for (Index j = 0; j < count; ++j) samples.push_back(to_complex(position(2 * pi * j / count)));
    const Series series = interpolant(samples);
    const double size = largest_from(series, 1);
    for (const double noise : {1e-15 * (size + largest_from(series, 0)), 1e-11 * size}) {
        if (tail(series) > noise) continue;
        // A high harmonic can pass for a low one on the samples, but not between them.
        Series kept = truncated(series, noise);
        const auto agrees = [&](double s) {
            return std::abs(evaluate(kept, s)[0] - to_complex(position(s))) <= 1e4 * noise;
        };
        if (agrees(1) && agrees(2.5) && agrees(5)) return kept;
    }
    return std::nullopt;
}

Series series_through_points(std::span<const Point> points) {
    Series samples;
    for (const Point point : points) samples.push_back(to_complex(point));
    const Series by_index = interpolant(samples);
    const double size = largest_from(by_index, 1);
    // Points at equal steps of a smooth parameter leave only their rounding in the highest modes.
    if (tail(by_index) < 2e-5 * size) return truncated(by_index, std::max(2 * tail(by_index), 1e-15 * size));
    const Series by_chord = truncated(chord_interpolant(points), 1e-12 * size);
    return roughness(by_chord) < roughness(by_index) ? by_chord : by_index;
}

}  // namespace curve
