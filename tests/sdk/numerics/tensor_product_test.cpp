#include <cmath>

#include "gemsem/detail/field_kernels.hpp"
#include "gemsem/matrix.hpp"
#include "support/catch.hpp"

using namespace gemsem;

// With the powers of x and of y as the bases, and the coefficients (f + 1) 2^-j 3^-c, the sum is the product of two
// geometric series.
TEST_CASE("A tensor product is summed for every shape of its last tile") {
    constexpr Index terms = 5;
    const auto geometric_sum = [](double ratio) { return (1 - std::pow(ratio, terms)) / (1 - ratio); };
    const Index columns = GENERATE(1, 2, 4, 7);
    RealMatrix coefficients(terms * terms, columns);
    for (Index f = 0; f < columns; ++f) {
        for (Index c = 0; c < terms; ++c) {
            for (Index j = 0; j < terms; ++j)
                coefficients(j + c * terms, f) = (f + 1) / std::pow(2, j) / std::pow(3, c);
        }
    }
    for (Index points = 1; points <= 60; ++points) {
        RealMatrix first(points, terms);
        RealMatrix second(points, terms);
        for (Index i = 0; i < points; ++i) {
            for (Index j = 0; j < terms; ++j) {
                first(i, j) = std::pow(std::sin(i), j);
                second(i, j) = std::pow(std::cos(i), j);
            }
        }
        RealMatrix values(points, columns);
        kernels::sum_tensor_product(first, second, coefficients, values);
        double worst = 0;
        for (Index i = 0; i < points; ++i) {
            const double both = geometric_sum(std::sin(i) / 2) * geometric_sum(std::cos(i) / 3);
            for (Index f = 0; f < columns; ++f) worst = std::max(worst, std::abs(values(i, f) / (f + 1) - both));
        }
        CAPTURE(points, columns);
        CHECK(worst < 1e-14);
    }
}
