#include "cluster/gmres.hpp"
#include "cluster/linear_solver.hpp"
#include "support/catch.hpp"

namespace gemsem::test {
namespace {

/// I plus a random matrix whose eigenvalues fill the disc of about this radius.
ComplexMatrix perturbed_identity(Index size, double radius) {
    ComplexMatrix matrix = random_matrix(size, size, 11);
    for (Complex& value : matrix.values()) value *= radius / std::sqrt(2.0 * size / 3);
    for (Index i = 0; i < size; ++i) matrix(i, i) += 1;
    return matrix;
}

/// It moves each entry one place on. GMRES makes no progress on it from the first unit vector until the very last step.
ComplexMatrix cyclic_shift(Index size) {
    ComplexMatrix matrix(size, size);
    for (Index i = 0; i < size; ++i) matrix((i + 1) % size, i) = 1;
    return matrix;
}

ComplexMatrix first_unit_vector(Index size) {
    ComplexMatrix vector(size, 1);
    vector(0, 0) = 1;
    return vector;
}

double true_residual(const ComplexMatrix& matrix, const ComplexMatrix& x, const ComplexMatrix& b,
                     Form form = Form::plain) {
    ComplexMatrix defect = product(matrix, x, form);
    for (std::size_t i = 0; i < b.values().size(); ++i) defect.values()[i] -= b.values()[i];
    return frobenius_norm(defect) / frobenius_norm(b);
}

GmresResult gmres_on(const ComplexMatrix& matrix, const ComplexMatrix& b, double tolerance, Index most_steps) {
    return gmres([&](ConstComplexView x) { return product(matrix, x); }, b, tolerance, most_steps);
}

LinearSolver::Operator operator_of(const ComplexMatrix& matrix) {
    return [&matrix](ConstComplexView x, Form form) { return product(matrix, x, form); };
}

LinearSolver::Stage plain_stage(Index most_steps) {
    return {[] { return std::make_shared<NoPreconditioner>(); }, most_steps};
}

TEST_CASE("GMRES reaches its tolerance, and reports the true residual") {
    const ComplexMatrix matrix = perturbed_identity(120, 0.6);
    const ComplexMatrix b = random_matrix(120, 1, 3);
    const double tolerance = GENERATE(1e-3, 1e-8, 1e-13);
    const GmresResult result = gmres_on(matrix, b, tolerance, 120);
    CHECK(result.residual <= tolerance);
    CHECK(std::abs(true_residual(matrix, result.solution, b) - result.residual) < 1e-14);
    CHECK(result.steps < 1.3 * std::log(tolerance) / std::log(0.6));
}

TEST_CASE("GMRES takes as many steps as the matrix has distinct eigenvalues") {
    ComplexMatrix matrix(30, 30);
    for (Index i = 0; i < 30; ++i) matrix(i, i) = Complex(1 + i % 3, -2.0 * (i % 3));
    const ComplexMatrix b = random_matrix(30, 1, 4);
    const GmresResult result = gmres_on(matrix, b, 1e-14, 30);
    CHECK(result.steps == 3);
    CHECK(true_residual(matrix, result.solution, b) < 1e-14);
}

TEST_CASE("GMRES says how far it got when it runs out of steps, or the matrix is singular") {
    const ComplexMatrix b = first_unit_vector(20);
    CHECK(gmres_on(cyclic_shift(20), b, 1e-8, 19).residual == 1);
    CHECK(gmres_on(cyclic_shift(20), b, 1e-8, 20).residual < 1e-15);

    ComplexMatrix singular(2, 2);
    singular(0, 0) = 1;
    ComplexMatrix ones(2, 1);
    ones(0, 0) = ones(1, 0) = 1;
    const GmresResult result = gmres_on(singular, ones, 1e-8, 10);
    CHECK(std::abs(result.residual - std::sqrt(0.5)) < 1e-14);
    CHECK(std::abs(true_residual(singular, result.solution, ones) - result.residual) < 1e-14);

    CHECK(frobenius_norm(gmres_on(singular, ComplexMatrix(2, 1), 1e-8, 10).solution) == 0);
}

TEST_CASE("The solver falls back to a factorisation only when GMRES stalls") {
    const bool stalls = GENERATE(false, true);
    const Form form = GENERATE(Form::plain, Form::transposed);
    const ComplexMatrix matrix = stalls ? cyclic_shift(50) : perturbed_identity(50, 0.2);
    int factorisations = 0;
    const auto factorise = [&] {
        ++factorisations;
        return std::make_shared<DenseLu>(matrix);
    };
    LinearSolver solver(operator_of(matrix), {plain_stage(30), {factorise}}, 1e-10);
    ComplexMatrix b(50, 2);
    b(0, 0) = b(7, 1) = 1;
    ComplexMatrix x = b;
    solver.solve(x, form);
    CHECK(true_residual(matrix, x, b, form) < 1e-10);
    CHECK(factorisations == (stalls ? 1 : 0));
    CHECK(solver.error() <= (stalls ? 0 : 1e-10));
}

TEST_CASE("The solver reports its residual when the fallback cannot be had") {
    const ComplexMatrix matrix = perturbed_identity(200, 0.9);
    const ComplexMatrix b = random_matrix(200, 1, 5);
    LinearSolver solver(operator_of(matrix), {plain_stage(10), {[] { return nullptr; }}}, 1e-10, 8);
    ComplexMatrix x = b;
    solver.solve(x, Form::plain);
    CHECK(solver.steps() == 2 + 8);  // the first stage is seen to be hopeless after a fifth of its steps
    CHECK(solver.error() > 1e-3);
    CHECK(std::abs(solver.error() - true_residual(matrix, x, b)) < 1e-12);
    CHECK(fits_in_memory(100));
    CHECK_FALSE(fits_in_memory(10'000'000));
}

TEST_CASE("The solver restarts GMRES from the best solution so far") {
    const ComplexMatrix matrix = perturbed_identity(400, 0.97);
    const ComplexMatrix b = random_matrix(400, 1, 6);
    LinearSolver solver(operator_of(matrix), {plain_stage(20), plain_stage(600)}, 1e-12);
    ComplexMatrix x = b;
    solver.solve(x, Form::plain);
    CHECK(solver.steps() > 160);
    CHECK(true_residual(matrix, x, b) < 2e-12);
}

}  // namespace
}  // namespace gemsem::test
