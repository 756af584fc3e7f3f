#include "linear_problem.hpp"

#include "gemsem/linalg.hpp"

namespace gemsem::rootfinding {

LinearProblem::LinearProblem(ComplexMatrix matrix, ComplexMatrix beside, Complex step, double scale)
    : matrix_(std::move(matrix)), slope_(std::move(beside)), scale_(scale) {
    const Complex inverse = 1.0 / step;
    const auto values = matrix_.values();
    const auto slopes = slope_.values();
    for (std::size_t i = 0; i < values.size(); ++i) slopes[i] = (slopes[i] - values[i]) * inverse;
}

std::vector<Complex> LinearProblem::corrections(ComplexMatrix& block) const {
    // Exactly on a root, its vector would drown those of its neighbours in rounding errors. A shift prevents that.
    const Complex shift = scale_ * Complex{0.6e-13, 0.8e-13};
    ComplexMatrix shifted = matrix_;
    const auto values = shifted.values();
    const auto slopes = slope_.values();
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += shift * slopes[i];
    const Lu lu(std::move(shifted));

    constexpr int iterations = 3;
    ComplexMatrix projected;
    for (int i = 1; i <= iterations; ++i) {
        ComplexMatrix image = product(slope_, block);
        lu.solve(image);
        if (!std::isfinite(largest_entry(image))) return {};
        if (i == iterations) {
            projected = product(block, image, Form::adjoint);
        } else {
            orthonormalise(image);
            block = std::move(image);
        }
    }

    std::vector<Complex> thetas;
    for (const Complex value : eigensystem(projected).values) {
        if (std::abs(value) * scale_ > 1e-30) thetas.push_back(1.0 / value - shift);
    }
    std::ranges::sort(thetas, {}, [](Complex theta) { return std::abs(theta); });
    return thetas;
}

LinearProblem::NullSpace LinearProblem::null_space(const ComplexMatrix& block, Index most, double radius) const {
    const Svd parts = svd(product(matrix_, block));
    const ComplexMatrix vectors = product(block, parts.v);
    const ComplexMatrix slopes = product(slope_, vectors);
    const auto slope = [&](Index j) { return frobenius_norm(as_column(slopes.column(j))); };
    const Index last = block.columns() - 1;
    Index count = 1;
    while (count < most && parts.values[last - count] <= 4 * radius * slope(last - count)) ++count;
    const double size = std::max(frobenius_norm(matrix_), scale_ * slope(last));
    return {ComplexMatrix(vectors.view().middle_columns(last + 1 - count, count)), parts.values[last] / size};
}

}  // namespace gemsem::rootfinding
