// A global finder starts from nothing, and a local one from guesses near the known roots.
#include <future>

#include "checks.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem::conformance {
namespace {

constexpr double root_tolerance = 1e-8;

constexpr Property count{"known roots", 0, "Each root in the window is added once, with its multiplicity."};
constexpr Property accuracy{"accuracy", root_tolerance, "A root is within the tolerance, relative to its modulus."};
constexpr Property null_vectors{"null vectors", 1e-6,
                                "The last finder of a chain gives an orthonormal basis of each root's null space."};

/// A D(z / unit) B. Each root is the zero of one entry of the diagonal D, so one listed twice has two null vectors.
class KnownFunction final : public MatrixFunction {
public:
    KnownFunction(std::vector<Complex> roots, double unit) : roots_(std::move(roots)), unit_(unit) {}

    Index size() const override { return 8; }

    ComplexMatrix at(Complex z) const {
        z /= unit_;
        ComplexMatrix diagonal(size(), size());
        for (Index i = 0; i < size(); ++i) {
            diagonal(i, i) = std::exp(imaginary_unit * z / 4.0) * (i < std::ssize(roots_) ? z - roots_[i] : 1);
        }
        return product(product(left_, diagonal), right_);
    }

    /// On two threads, as the host would use several.
    void evaluate(std::span<const Complex> points, MatrixVisitor& visitor) const override {
        const auto visit_every_other = [&](Index first) {
            for (Index i = first; i < std::ssize(points); i += 2) visitor.visit(i, at(points[i]));
        };
        auto helper = std::async(points.size() > 8 ? std::launch::async : std::launch::deferred, visit_every_other, 1);
        visit_every_other(0);
        helper.get();
    }

private:
    std::vector<Complex> roots_;
    double unit_;
    ComplexMatrix left_ = random_matrix(8, 8, 1);
    ComplexMatrix right_ = random_matrix(8, 8, 2);
};

struct FoundRoot {
    Complex position;
    int multiplicity = 0;
    ComplexMatrix null_vectors;
};

struct Collector final : RootSink {
    void add(const Root& root) override {
        roots.push_back({root.position, root.multiplicity, ComplexMatrix(root.null_vectors)});
    }
    std::vector<FoundRoot> roots;
};

void check_null_space(const KnownFunction& function, const FoundRoot& root, Worst& worst) {
    const ComplexMatrix& vectors = root.null_vectors;
    const std::string place = " at " + to_text(root.position);
    if (vectors.rows() != function.size() || vectors.columns() != root.multiplicity) {
        return worst.require(false, std::to_string(vectors.columns()) + " null vectors" + place);
    }
    const ComplexMatrix matrix = function.at(root.position);
    worst.note(largest_entry(product(matrix, vectors)) / largest_entry(matrix), "M x is not zero" + place);
    ComplexMatrix gram = product(vectors, vectors, Form::adjoint);
    for (Index i = 0; i < gram.rows(); ++i) gram(i, i) -= 1;
    worst.note(largest_entry(gram), "they are not orthonormal" + place);
}

/// The roots are given in the unit, and the window is [1, 5] x [-1, 0] in it.
void check_problem(const RootFinder& finder, const std::vector<Complex>& roots, double unit, Report& report) {
    const Rectangle window{{unit, 5 * unit}, {-unit, 0}};
    std::vector<Root> known;
    for (const Complex root : roots) {
        if (!known.empty() && known.back().position == root * unit) {
            ++known.back().multiplicity;
        } else if (window.contains(root * unit)) {
            known.push_back({root * unit});
        }
    }
    const KnownFunction function(roots, unit);
    Collector found;
    const auto is_near = [&](Complex a, Complex b) { return std::abs(a - b) < 2e-3 * unit; };
    const bool is_complete = examine(report, count, [&](Worst& worst) {
        std::vector<Root> guesses = finder.is_global() ? std::vector<Root>() : known;
        for (Root& guess : guesses) guess.position += Complex(3e-4, -2e-4) * unit;
        finder.find(function, {window, root_tolerance, guesses}, found);
        for (const Root& root : known) {
            const auto is_it = [&](const FoundRoot& other) {
                return is_near(other.position, root.position) && other.multiplicity == root.multiplicity;
            };
            worst.require(std::ranges::any_of(found.roots, is_it), "it missed the root of multiplicity " +
                                                                       std::to_string(root.multiplicity) + " at " +
                                                                       to_text(root.position));
        }
        worst.require(found.roots.size() == known.size(),
                      std::to_string(found.roots.size()) + " roots in place of " + std::to_string(known.size()));
    });
    if (!is_complete) return;
    for (const FoundRoot& root : found.roots) {
        const Root exact =
            *std::ranges::find_if(known, [&](const Root& it) { return is_near(it.position, root.position); });
        examine(report, accuracy, [&](Worst& worst) {
            worst.note(std::abs(root.position / exact.position - 1.0), "at " + to_text(exact.position));
        });
        examine(report, null_vectors, [&](Worst& worst) { check_null_space(function, root, worst); });
    }
}

}  // namespace

void check_root_finder(const RootFinder& finder, Report& report) {
    // A double root, a close pair, one just inside the edge and one just outside.
    const std::vector<Complex> roots{{1.6, -0.4},  {2.5, -0.7},  {2.5, -0.7}, {3.3, -0.2},
                                     {3.31, -0.2}, {4.2, -1e-3}, {5.02, -0.5}};
    for (const double unit : {1.0, 3e4}) check_problem(finder, roots, unit, report);
    check_problem(finder, {{0.5, -0.5}, {3, 0.3}}, 1, report);
}

}  // namespace gemsem::conformance
