// Matrix functions whose roots are known, for the tests of the finders and of the host's search.
#pragma once

#include "gemsem/linalg.hpp"
#include "methods/resonances/search.hpp"
#include "support/bundled.hpp"
#include "support/catch.hpp"

namespace gemsem::test {

using Chain = std::vector<Plugin<RootFinder>>;

inline Chain chain(const std::vector<std::string>& types) {
    Chain finders;
    for (const std::string& type : types) finders.push_back({bundled<RootFinder>(type), type});
    return finders;
}

inline SearchProblem scalar(const std::function<Complex(Complex)>& f, Rectangle window, double tolerance = 1e-9) {
    return {1, [f](Complex z, ComplexView matrix) { matrix(0, 0) = f(z); }, window, window, tolerance};
}

/// A D(z) B with random A and B. Each root is the zero of one entry of the diagonal D, so a root that is listed twice
/// has two null vectors. As in scattering, the phase turns quickly and 0 is a branch point; `unit` is the unit of z.
inline SearchProblem dense(const std::vector<Complex>& roots, Rectangle window, double unit = 1) {
    const Index size = 16;
    const auto matrix = [=, a = random_matrix(size, size, 7), b = random_matrix(size, size, 8)](Complex z,
                                                                                                ComplexView result) {
        z /= unit;
        std::vector<Complex> diagonal(size, std::exp(2.0 * imaginary_unit * z));
        diagonal[0] *= std::log(z) - Complex{0, 4};
        for (std::size_t i = 0; i < roots.size(); ++i) {
            diagonal[i % size] *= (z - roots[i]) / (z - Complex{roots[i].real(), 2});
        }
        ComplexMatrix scaled = a;
        for (Index j = 0; j < size; ++j) {
            for (Complex& value : scaled.column(j)) value *= diagonal[j];
        }
        kernels::add_product(scaled, b, result, Form::plain);
    };
    const auto [x, y] = window;
    window = {{x.low * unit, x.high * unit}, {y.low * unit, y.high * unit}};
    return {size, matrix, window, {{window.x.low, 2 * window.x.high}, {2 * window.y.low, unit}}, 1e-9};
}

/// The roots found are the expected ones, in which a multiple root is repeated.
template <class Found>
void check_roots(const std::vector<Found>& found, const std::vector<Complex>& expected, double tolerance) {
    std::size_t total = 0;
    for (const Found& root : found) {
        CAPTURE(root.position);
        const auto is_it = [&](Complex z) { return std::abs(z - root.position) <= tolerance; };
        CHECK(std::count_if(expected.begin(), expected.end(), is_it) == root.multiplicity);
        total += root.multiplicity;
    }
    CHECK(total == expected.size());
}

}  // namespace gemsem::test
