// Refines simple roots by the secant method on 1 / (b . M^-1 b), for a fixed vector b. It also calls the inner loops,
// which are part of the ABI.
#include <numeric>
#include <vector>

#include "gemsem/kernels.hpp"
#include "gemsem/root_finder.hpp"

namespace {

using namespace gemsem;

struct Resolvent final : MatrixVisitor {
    void visit(Index /*point*/, ComplexView matrix) override {
        std::vector<Complex> probe(matrix.rows);
        for (Index i = 0; i < matrix.rows; ++i) probe[i] = std::polar(1.0, static_cast<double>(i * i));
        std::vector<int> swaps(matrix.rows);
        solution = probe;
        kernels::factorise_lu(matrix, swaps);
        kernels::solve_lu(matrix, swaps, as_column(solution), Form::plain);
        value = 1.0 / std::inner_product(probe.begin(), probe.end(), solution.begin(), Complex());
    }

    Complex at(const MatrixFunction& function, Complex point) {
        function.evaluate({&point, 1}, *this);
        return value;
    }

    std::vector<Complex> solution;  ///< near a root, a multiple of its null vector
    Complex value;
};

class Secant final : public RootFinder {
public:
    explicit Secant(const Arguments& /*arguments*/) {}

    void find(const MatrixFunction& function, const RootProblem& problem, RootSink& roots) const override {
        for (const Root& guess : problem.previous) {
            Resolvent resolvent;
            Complex step = 1e-4 * guess.position;
            Complex root = guess.position;
            Complex before = resolvent.at(function, root - step);
            for (int i = 0; i < 30 && std::abs(step) > problem.tolerance * std::abs(root); ++i) {
                const Complex value = resolvent.at(function, root);
                step *= value / (before - value);
                root += step;
                before = value;
            }
            double norm = 0;
            for (const Complex entry : resolvent.solution) norm = std::hypot(norm, std::abs(entry));
            for (Complex& entry : resolvent.solution) entry /= norm;
            roots.add({root, 1, as_column(resolvent.solution)});
        }
    }

    bool is_global() const override { return false; }
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin = describe<Secant>("abi-1-secant", "1.0", "The secant method");
