// A root finder locates the points where an analytic matrix function is singular. It knows nothing of scattering.
#pragma once

#include "gemsem/plugin.hpp"

namespace gemsem {

/// Receives the matrices of one batch.
class MatrixVisitor {
public:
    /// Called once for each point of the batch, concurrently and in any order: do the factorisation here.
    /// The matrix may be overwritten, and is gone after the call.
    virtual void visit(Index point, ComplexView matrix) = 0;

protected:
    ~MatrixVisitor() = default;
};

class MatrixFunction {
public:
    virtual Index size() const = 0;
    /// Evaluates a batch on the host's threads, and returns when all visits are done. Not concurrent.
    virtual void evaluate(std::span<const Complex> points, MatrixVisitor& visitor) const = 0;

protected:
    ~MatrixFunction() = default;
};

struct Root {
    Complex position;
    int multiplicity = 1;           ///< as a zero of the determinant
    ConstComplexView null_vectors;  ///< orthonormal columns; none in a mere guess
};

struct RootProblem {
    /// The function is analytic in this window. Outside it may not be: a step that leaves it may find values that
    /// are not finite.
    Rectangle window;
    /// The error allowed in a root, relative to its modulus. Roots closer than this are one multiple root.
    double tolerance = 0;
    /// What the finder before this one found. For the first of a chain: guesses, perhaps none, and perhaps wrong.
    std::span<const Root> previous;
    /// Whether another finder follows. If so, it is enough to tell the roots apart, and null vectors may be left out.
    bool refined_later = false;
};

class RootSink {
public:
    /// Copies the root. Not concurrent.
    virtual void add(const Root& root) = 0;

protected:
    ~RootSink() = default;
};

class RootFinder : public Component {
public:
    static constexpr PluginKind kind = PluginKind::root_finder;

    /// Adds each distinct root in the window once. Not concurrent.
    virtual void find(const MatrixFunction& function, const RootProblem& problem, RootSink& roots) const = 0;
    /// True if it searches the whole window, false if it only refines the previous roots.
    virtual bool is_global() const = 0;
};

}  // namespace gemsem
