#include "cluster/linear_solver.hpp"

#include "cluster/gmres.hpp"
#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

/// GMRES keeps a vector for each step, so it starts afresh after this many.
constexpr Index restart_steps = 150;
/// After one in `trial_share` of its steps, a stage is left if its rate so far would need `overrun` times those it has.
constexpr Index trial_share = 5;
constexpr double overrun = 1.5;
/// The residual is relative to the right side, or to this many times the solution if that is less.
constexpr double smallness_allowed = 2;
/// The share of the tolerance that each inexact product may spoil. They do not all add up.
constexpr double inexact_share = 0.2;
/// Rougher products would slow the convergence.
constexpr double largest_product_error = 1e-2;

}  // namespace

LinearSolver::LinearSolver(Operator apply, std::vector<Stage> stages, double tolerance, Index last_stage_steps)
    : apply_(std::move(apply)), stages_(std::move(stages)), tolerance_(tolerance), last_stage_steps_(last_stage_steps) {
    GEMSEM_ASSERT(tolerance > 0);
}

bool LinearSolver::enter(Index stage) {
    std::shared_ptr<const Preconditioner> made = stages_[stage].make();
    if (!made) return false;
    if (preconditioner_) apply_inexactly_ = nullptr;
    preconditioner_ = std::move(made);
    most_steps_ = stages_[stage].most_steps;
    return true;
}

bool LinearSolver::climb() {
    while (next_stage_ < std::ssize(stages_)) {
        if (enter(next_stage_++)) return true;
    }
    if (is_on_last_stage_) return false;
    if (!preconditioner_) preconditioner_ = std::make_shared<NoPreconditioner>();
    apply_inexactly_ = nullptr;
    most_steps_ = last_stage_steps_;
    is_on_last_stage_ = true;
    return true;
}

void LinearSolver::skip_to_last_stage() {
    Index stage = std::ssize(stages_) - 1;
    while (stage >= next_stage_ && !enter(stage)) --stage;
    next_stage_ = std::ssize(stages_);
}

double LinearSolver::iterate(ConstComplexView b, ComplexView x, Form form) {
    double allowed_error = 0;
    const auto preconditioned = [&](ConstComplexView vector) {
        const bool is_exact = allowed_error == 0 || !apply_inexactly_;
        ComplexMatrix image = is_exact ? apply_(vector, form) : apply_inexactly_(vector, form, allowed_error);
        preconditioner_->apply(image, form);
        return image;
    };
    ComplexMatrix right_side(b);
    preconditioner_->apply(right_side, form);
    const double right_norm = frobenius_norm(right_side);
    if (right_norm == 0) return 0;
    // A solution far smaller than its right side, as in a screened array, must be right on its own scale.
    const auto scale = [&] {
        const double solution_norm = frobenius_norm(x);
        return solution_norm > 0 ? std::min(right_norm, smallness_allowed * solution_norm) : right_norm;
    };
    double residual = 1;
    bool is_hopeless = false;
    for (Index steps_left = most_steps_; !is_hopeless;) {
        allowed_error = 0;
        ComplexMatrix defect = right_side;
        if (frobenius_norm(x) > 0) {
            const ComplexMatrix image = preconditioned(x);
            for (Index i = 0; i < b.rows; ++i) defect(i, 0) -= image(i, 0);
        }
        const double defect_norm = frobenius_norm(defect);
        const double start = defect_norm / scale();
        if (start <= tolerance_ || steps_left <= 0 || !std::isfinite(start)) return start;
        const double goal = (apply_inexactly_ ? 1 - inexact_share : 1) * tolerance_ / start;
        allowed_error = inexact_share * goal;
        const auto gives_up = [&](Index steps, double fall) {
            allowed_error = std::min(inexact_share * goal / fall, largest_product_error);
            const double steps_needed = static_cast<double>(steps) * std::log(goal) / std::log(fall);
            is_hopeless = !is_on_last_stage_ && steps >= most_steps_ / trial_share &&
                          (fall >= 1 || steps_needed > overrun * static_cast<double>(steps_left));
            return is_hopeless;
        };
        const GmresResult result = gmres(preconditioned, defect, goal, std::min(steps_left, restart_steps), gives_up);
        for (Index i = 0; i < b.rows; ++i) x(i, 0) += result.solution(i, 0);
        residual = defect_norm * result.residual / scale();
        steps_ += result.steps;
        steps_left -= result.steps;
        if (result.steps == 0 || (residual <= tolerance_ && !apply_inexactly_)) break;
    }
    return residual;
}

void LinearSolver::solve(ComplexView b, Form form) {
    if (!preconditioner_) climb();
    for (Index j = 0; j < b.columns; ++j) {
        const ComplexView column = b.middle_columns(j, 1);
        ComplexMatrix x(b.rows, 1);
        double residual = 0;
        do {
            if (preconditioner_->is_exact()) return preconditioner_->apply(b.middle_columns(j, b.columns - j), form);
            residual = iterate(column, x, form);
        } while (!(residual <= tolerance_) && climb());
        error_ = std::max(error_, std::isfinite(residual) ? residual : 1);
        copy(x.view(), column);
    }
}

}  // namespace gemsem
