// Solves A x = b by GMRES with a ladder of preconditioners, each dearer and better than the one before.
//
// It climbs when a stage has used its steps, carries on from the best solution so far, and stays on the higher stage
// for later right sides. The preconditioner P acts from the left, so the residual P (b - A x) is about the error of x.
#pragma once

#include <functional>
#include <memory>

#include "cluster/preconditioner.hpp"

namespace gemsem {

class LinearSolver {
public:
    /// form(A) x for one column, for the plain or the transposed form.
    using Operator = std::function<ComplexMatrix(ConstComplexView x, Form form)>;

    struct Stage {
        /// Called once, if the stage is reached. Null means that it cannot be had, as when it does not fit in memory.
        std::function<std::shared_ptr<const Preconditioner>()> make;
        Index most_steps = 1;
    };

    /// `tolerance` is for the relative residual.
    LinearSolver(Operator apply, std::vector<Stage> stages, double tolerance);

    /// Overwrites each column b with form(A)^-1 b, or with the best that the last stage found.
    void solve(ComplexView b, Form form);
    /// Goes straight to the last stage that can be had, as pays when many right sides will follow.
    void skip_to_last_stage();

    /// The largest relative residual so far; 0 if every solve was exact.
    double error() const { return error_; }
    Index steps() const { return steps_; }

private:
    /// Whether there was a higher stage to be had.
    bool climb();
    /// Improves x on the present stage, and returns the relative residual.
    double iterate(ConstComplexView b, ComplexView x, Form form);

    Operator apply_;
    std::vector<Stage> stages_;
    double tolerance_;
    Index next_stage_ = 0;
    std::shared_ptr<const Preconditioner> preconditioner_;
    Index most_steps_ = 0;
    double error_ = 0;
    Index steps_ = 0;
};

}  // namespace gemsem
