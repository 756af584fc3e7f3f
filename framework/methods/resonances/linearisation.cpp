#include "methods/resonances/linearisation.hpp"

#include <deque>

#include "cluster/approximate_inverse.hpp"
#include "methods/resonances/array_search.hpp"

namespace gemsem {
namespace {

/// Inverse iteration gains the ratio of the root's error to its distance from the next one in each step.
constexpr int inverse_iterations = 3;
/// dA/dk comes from this many points on a small circle, which is exact up to that power of its radius.
constexpr int derivative_points = 4;
/// That radius, relative to the scale on which A varies. It balances truncation against rounding, or against the error
/// of a fast product.
constexpr double dense_derivative_radius = 5e-4;
constexpr double fast_derivative_radius = 1e-2;
/// Each correction gains the few digits of the approximate inverse. They end at this size, or after this many.
constexpr double settled_correction = 1e-9;
constexpr int most_corrections = 6;

Complex derivative_step(const Cluster& cluster, Complex k, double radius, int point) {
    const double scale = std::min(std::abs(k), 1 / (cluster.extent * cluster.largest_index()));
    return std::polar(radius * scale, 2 * pi * point / derivative_points);
}

void add_derivative_term(const ComplexMatrix& value, Complex step, ComplexMatrix& sum) {
    const Complex share = 1.0 / (static_cast<double>(derivative_points) * step);
    for (std::size_t i = 0; i < sum.values().size(); ++i) sum.values()[i] += share * value.values()[i];
}

/// From the bases, A X, A' X and |A|.
Linearisation projected(ComplexMatrix right, ComplexMatrix left, const ComplexMatrix& image,
                        const ComplexMatrix& sloped, double matrix_norm) {
    Linearisation result{std::move(right), std::move(left)};
    result.slope = Lu(product(result.left, sloped, Form::transposed));
    ComplexMatrix shifts = product(result.left, image, Form::transposed);
    result.slope.solve(shifts);
    negate(shifts);
    result.shifts = eigensystem(shifts).values;
    result.residual = frobenius_norm(image) / (matrix_norm * frobenius_norm(result.right));
    return result;
}

class DenseLineariser final : public Lineariser {
public:
    DenseLineariser(Index multiplicity, double tolerance, std::uint32_t seed)
        : multiplicity_(multiplicity), tolerance_(tolerance), seed_(seed) {}

    Linearisation at(const System& system) override {
        // The derivative costs most, and the modes' norm needs it only to the tolerance.
        if (std::abs(system.k() - slope_at_) > tolerance_ * std::abs(system.k())) differentiate(system);
        const ComplexMatrix matrix = assembled(system);
        const Lu factors(matrix);
        ComplexMatrix right = random_matrix(matrix.rows(), multiplicity_, seed_);
        ComplexMatrix left = random_matrix(matrix.rows(), multiplicity_, ~seed_);
        for (int step = 0; step < inverse_iterations; ++step) {
            if (step > 0) right = product(slope_, right);
            if (step > 0) left = product(slope_, left, Form::transposed);
            factors.solve(right);
            factors.solve(left, Form::transposed);
            orthonormalise(right);
            orthonormalise(left);
        }
        return projected(right, left, product(matrix, right), product(slope_, right), frobenius_norm(matrix));
    }

private:
    static ComplexMatrix assembled(const System& system) {
        ComplexMatrix matrix(system.cluster().unknowns, system.cluster().unknowns);
        system.assemble(matrix);
        return matrix;
    }

    void differentiate(const System& system) {
        const Cluster& cluster = system.cluster();
        slope_.reset(cluster.unknowns, cluster.unknowns);
        slope_at_ = system.k();
        for (int j = 0; j < derivative_points; ++j) {
            const Complex step = derivative_step(cluster, slope_at_, dense_derivative_radius, j);
            add_derivative_term(assembled(System(cluster, slope_at_ + step)), step, slope_);
        }
    }

    Index multiplicity_;
    double tolerance_;
    std::uint32_t seed_;
    ComplexMatrix slope_;
    Complex slope_at_ = 0;
};

/// Corrects X by P (A X - A' X S), where P is an approximate inverse from the first wavenumber, and S is such that the
/// correction is orthogonal to X (Olsen, Jorgensen and Simons, 1990). P is all but singular, and S cancels that.
class MatrixFreeLineariser final : public Lineariser {
public:
    MatrixFreeLineariser(const Cluster& cluster, Complex k, Index multiplicity, double tolerance, std::uint32_t seed)
        : inverse_(cluster, k),
          tolerance_(tolerance),
          right_(random_matrix(cluster.unknowns, multiplicity, seed)),
          left_(random_matrix(cluster.unknowns, multiplicity, ~seed)) {
        place_neighbours(cluster, k);
        for (int step = 0; step < inverse_iterations; ++step) {
            for (const Form form : {Form::plain, Form::transposed}) {
                ComplexMatrix& basis = form == Form::plain ? right_ : left_;
                basis = inverse_.times(step == 0 ? basis : sloped(basis, form), form);
                orthonormalise(basis);
            }
        }
    }

    Linearisation at(const System& system) override {
        if (std::abs(system.k() - slope_at_) > tolerance_ * std::abs(system.k())) {
            place_neighbours(system.cluster(), system.k());
        }
        correct(system, right_, Form::plain);
        correct(system, left_, Form::transposed);
        // For a random vector z, |A z| / |z| is about |A| over the root of its size.
        const ComplexMatrix probe = random_matrix(right_.rows(), 1, 1);
        const double norm =
            frobenius_norm(system.times(probe, Form::plain)) / frobenius_norm(probe) * std::sqrt(probe.rows());
        return projected(right_, left_, system.times(right_, Form::plain), sloped(right_, Form::plain), norm);
    }

private:
    void place_neighbours(const Cluster& cluster, Complex k) {
        slope_at_ = k;
        neighbours_.clear();
        for (int j = 0; j < derivative_points; ++j) {
            neighbours_.emplace_back(cluster, k + derivative_step(cluster, k, fast_derivative_radius, j));
        }
    }

    /// form(A') x
    ComplexMatrix sloped(const ComplexMatrix& x, Form form) const {
        ComplexMatrix sum(x.rows(), x.columns());
        for (const System& system : neighbours_)
            add_derivative_term(system.times(x, form), system.k() - slope_at_, sum);
        return sum;
    }

    void correct(const System& system, ComplexMatrix& basis, Form form) const {
        for (int step = 0; step < most_corrections; ++step) {
            const ComplexMatrix along = inverse_.times(sloped(basis, form), form);
            ComplexMatrix correction = inverse_.times(system.times(basis, form), form);
            negate(correction);
            ComplexMatrix shifts = product(basis, correction, Form::adjoint);
            Lu(product(basis, along, Form::adjoint)).solve(shifts);
            negate(shifts);
            kernels::add_product(along, shifts, correction);
            add_to(correction, basis);
            orthonormalise(basis);
            if (frobenius_norm(correction) < settled_correction) return;
        }
    }

    ApproximateInverse inverse_;
    double tolerance_;
    ComplexMatrix right_;
    ComplexMatrix left_;
    std::deque<System> neighbours_;  ///< on a small circle about `slope_at_`; a system must not move
    Complex slope_at_;
};

}  // namespace

std::unique_ptr<Lineariser> make_lineariser(const Cluster& cluster, Complex k, Index multiplicity, double tolerance,
                                            std::uint32_t seed) {
    if (is_matrix_free(cluster))
        return std::make_unique<MatrixFreeLineariser>(cluster, k, multiplicity, tolerance, seed);
    return std::make_unique<DenseLineariser>(multiplicity, tolerance, seed);
}

}  // namespace gemsem
