// Solves A x = b by GMRES with a ladder of preconditioners, each dearer and better than the one before.
//
// It climbs when a stage has used its steps or clearly would, carries on from the best solution so far, and stays on
// the higher stage for later right sides. With no stage left, it goes on for `last_stage_steps` and reports what it
// reached. The preconditioner P acts from the left, so the residual P (b - A x) is about the error of x.
#pragma once

#include <functional>
#include <memory>

#include "cluster/preconditioner.hpp"

namespace gemsem {

class LinearSolver {
public:
    /// form(A) x for one column, for the plain or the transposed form.
    using Operator = std::function<ComplexMatrix(ConstComplexView x, Form form)>;

    /// The same for a column of length 1, with an error whose length may be about `error`.
    using InexactOperator = std::function<ComplexMatrix(ConstComplexView x, Form form, double error)>;

    struct Stage {
        /// Called once, if the stage is reached. Null means that it cannot be had, as when it does not fit in memory.
        std::function<std::shared_ptr<const Preconditioner>()> make;
        Index most_steps = 1;
    };

    /// `tolerance` is for the relative residual.
    LinearSolver(Operator apply, std::vector<Stage> stages, double tolerance, Index last_stage_steps = 1500);

    /// The later steps of GMRES add little to x, so their products need less accuracy (Simoncini and Szyld, 2003). With
    /// this they get it, and an exact product confirms the residual. A strong preconditioner magnifies their
    /// errors, so only the first stage uses them.
    void use_inexact_products(InexactOperator apply) { apply_inexactly_ = std::move(apply); }
    /// Overwrites each column b with form(A)^-1 b, or with the best that the last stage found.
    void solve(ComplexView b, Form form);
    /// Goes straight to the last stage that can be had, as pays when many right sides will follow.
    void skip_to_last_stage();

    /// The largest relative residual so far; 0 if every solve was exact.
    double error() const { return error_; }
    Index steps() const { return steps_; }

private:
    /// Whether the stage could be had.
    bool enter(Index stage);
    /// Whether there was anything left to try.
    bool climb();
    /// Improves x on the present stage, and returns the relative residual.
    double iterate(ConstComplexView b, ComplexView x, Form form);

    Operator apply_;
    InexactOperator apply_inexactly_;
    std::vector<Stage> stages_;
    double tolerance_;
    Index last_stage_steps_;
    bool is_on_last_stage_ = false;
    Index next_stage_ = 0;
    std::shared_ptr<const Preconditioner> preconditioner_;
    Index most_steps_ = 0;
    double error_ = 0;
    Index steps_ = 0;
};

}  // namespace gemsem
