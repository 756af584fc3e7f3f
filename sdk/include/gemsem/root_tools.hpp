// What root finders have in common: counting roots by the argument principle, and refining them.
#pragma once

#include <array>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "gemsem/matrix.hpp"
#include "gemsem/root_finder.hpp"

namespace gemsem::rootfinding {

/// Evaluates one batch. `visit` is called concurrently, as MatrixVisitor::visit is.
void evaluate_each(const MatrixFunction& function, std::span<const Complex> points,
                   const std::function<void(Index point, ComplexView matrix)>& visit);

/// log det M at each point, with the phase in [-pi, pi]; not finite where M is not.
std::vector<Complex> log_determinants(const MatrixFunction& function, std::span<const Complex> points);

double diameter(const Rectangle& cell);
/// The square that reaches this far from z along both axes.
Rectangle box_around(Complex z, double reach);
Rectangle intersection(const Rectangle& a, const Rectangle& b);
Rectangle grown(const Rectangle& cell, double margin);
/// Cuts across the longer side, a little off the middle, where symmetric problems have their roots.
std::array<Rectangle, 2> halves(const Rectangle& cell);
/// The length that a tolerance is relative to: |z|, but for a root at or next to 0 a small part of the window.
double local_scale(Complex z, const Rectangle& window);

/// A root that owns its null vectors.
struct RefinedRoot {
    Complex position;
    int multiplicity = 1;
    ComplexMatrix null_vectors;
    /// |M x| / max(|M|, |z| |M' x|) for the best unit vector x. The second term serves where all of M vanishes.
    double residual = 0;
    /// Small boxes that hold the zeros which it stands for, and no others.
    std::vector<Rectangle> extent;

    operator Root() const { return {position, multiplicity, null_vectors}; }
};

struct Refinement {
    Rectangle domain;      ///< no point outside it is evaluated
    double tolerance = 0;  ///< as in RootProblem
    /// A guess is given up once it has moved this far, relative to its modulus.
    double reach = std::numeric_limits<double>::infinity();
};

/// Takes each guess to a root by successive linear problems, and adds the new roots to `roots`, each once. A guess
/// that leads nowhere is dropped, and one that stands for a close group gives all its members.
/// Returns by how much the sum of the multiplicities grew.
int refine(const MatrixFunction& function, std::span<const Root> guesses, const Refinement& settings,
           std::vector<RefinedRoot>& roots);

struct Winding {
    int missing = 0;  ///< zeros less poles in the cell, less the known roots there
    Complex sum;      ///< roughly the sum of their positions
    /// If set there is no count: here the edge grazes an unknown root, or the function is not finite or too rough.
    std::optional<Complex> obstacle;

    bool confirms() const { return !obstacle && missing == 0; }
};

/// Winding numbers of det M around rectangles. It keeps its samples, so cells that share an edge share its cost.
class WindingCounter {
public:
    /// Evaluates only on the edges of the cells; `window` gives the scale. The function must outlive the counter.
    WindingCounter(const MatrixFunction& function, const Rectangle& window) : function_(function), window_(window) {}

    /// The known roots, inside the cell or not, are divided out. What remains is smooth and needs few samples.
    Winding count(const Rectangle& cell, std::span<const RefinedRoot> known);

private:
    /// log det M at a point, and at another close by for its derivative.
    struct Sample {
        Complex point;
        Complex value;
        Complex beside;
        Complex value_beside;
    };
    class Circuit;

    const MatrixFunction& function_;
    Rectangle window_;
    std::vector<Sample> samples_;
};

}  // namespace gemsem::rootfinding
