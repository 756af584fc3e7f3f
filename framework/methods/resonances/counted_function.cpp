#include "methods/resonances/counted_function.hpp"

#include <limits>

#include "gemsem/linalg.hpp"
#include "gemsem/root_tools.hpp"
#include "support/finite.hpp"
#include "support/parallel.hpp"

namespace gemsem {

void CountedFunction::evaluate(std::span<const Complex> points, MatrixVisitor& visitor) const {
    evaluations_ += std::ssize(points);
    parallel_for(std::ssize(points), [&](Index i) {
        ComplexMatrix matrix(size(), size());
        if (problem_.limits.contains(points[i])) {
            problem_.matrix(points[i], matrix);
        } else {
            std::ranges::fill(matrix.values(), std::numeric_limits<double>::quiet_NaN());
        }
        visitor.visit(i, matrix);
    });
}

bool SearchFunctions::look_up(const MatrixFunction& function, std::span<const Complex> points,
                              std::span<Complex> values) const {
    if (&function != &for_finders && &function != &for_checks) return false;
    // A map cannot order NaN.
    if (!std::ranges::all_of(points, [](Complex z) { return is_finite(z); })) return false;
    const auto key = [](Complex z) { return std::pair(z.real(), z.imag()); };
    std::vector<Complex> unknown;
    std::ranges::copy_if(points, std::back_inserter(unknown),
                         [&](Complex z) { return !log_determinants_.contains(key(z)); });
    std::vector<Complex> found(unknown.size());
    rootfinding::evaluate_each(function, unknown, [&](Index point, ComplexView matrix) {
        found[point] = Lu(ComplexMatrix(matrix)).log_determinant();
    });
    for (std::size_t i = 0; i < unknown.size(); ++i) log_determinants_.emplace(key(unknown[i]), found[i]);
    std::ranges::transform(points, values.begin(), [&](Complex z) { return log_determinants_.at(key(z)); });
    return true;
}

}  // namespace gemsem
