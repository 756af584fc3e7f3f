// The vectorised kernels against the Bessel functions, one pair of points at a time.
#include "gemsem/detail/layer_kernels.hpp"

#include "outline/shapes.hpp"

using namespace gemsem;

TEST_CASE("The layer kernels hold at every distance, within their table and beyond it") {
    const Complex k = GENERATE(Complex(1e-6), Complex(7), Complex(30, -0.8), Complex(12, 2));
    const Radiation radiation = GENERATE(Radiation::outgoing, Radiation::incoming);
    const double tabulated = GENERATE(0.5, 2.5);
    // Sizes that fill no whole vector, and distances from 1e-9 to 2.
    std::vector<Point> rows;
    std::vector<Point> directions;
    for (int i = 0; i < 157; ++i) {
        rows.push_back(polar_point(i < 57 ? std::pow(1e-9, 1 - i / 57.0) : (i - 56) / 50.0, i));
        directions.push_back(polar_point(1, 0.3 * i));
    }
    const std::vector<Point> columns{{0, 0}, {0.013, 0.2}, {-0.1, 0.031}};
    const GreenTable green(k, radiation, 0, tabulated);
    LayerKernels layers(green);
    layers.evaluate(rows, columns);
    std::array<PartsBuffer, 2> buffers;
    const ComplexParts at_rows = layers.row_derivative(directions, buffers[0]);
    const ComplexParts at_columns = layers.column_derivative(std::span(directions).first(3), buffers[1]);
    double worst = 0;
    for (Index j = 0; j < std::ssize(columns); ++j) {
        for (Index i = 0; i < std::ssize(rows); ++i) {
            const Point d = rows[i] - columns[j];
            const auto [value, slope] = green_function(k, radiation, length(d));
            const double gradient = length(d) * std::abs(slope);
            for (const double error : {std::abs(layers.single()(i, j) / value - 1.0),
                                       std::abs(at_rows(i, j) - dot(d, directions[i]) * slope) / gradient,
                                       std::abs(at_columns(i, j) + dot(d, directions[j]) * slope) / gradient}) {
                if (!(error <= worst)) worst = std::isnan(error) ? 1 : error;
            }
        }
    }
    CAPTURE(k, tabulated);
    CHECK(worst < 1e-12);
}

TEST_CASE("The vectorised logarithm is good to rounding") {
    std::vector<double> values{1, 1 + 1e-15, 1 - 1e-15, std::numbers::sqrt2, std::numbers::sqrt2 / 2};
    for (int i = -1000; i <= 1000; ++i) values.insert(values.end(), {std::pow(1.99, i), 1 + i / 1001.0});
    std::vector<double> logarithms = values;
    kernels::take_logarithms(logarithms);
    int wrong = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double exact = std::log(values[i]);
        wrong += std::abs(logarithms[i] - exact) <= 7e-16 * std::abs(exact) ? 0 : 1;
    }
    CHECK(wrong == 0);
}
