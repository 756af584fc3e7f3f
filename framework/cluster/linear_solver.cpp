#include "cluster/linear_solver.hpp"

#include "cluster/gmres.hpp"
#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

/// GMRES keeps a vector for each step, so it starts afresh after this many.
constexpr Index restart_steps = 150;

}  // namespace

LinearSolver::LinearSolver(Operator apply, std::vector<Stage> stages, double tolerance)
    : apply_(std::move(apply)), stages_(std::move(stages)), tolerance_(tolerance) {
    GEMSEM_ASSERT(tolerance > 0);
}

bool LinearSolver::climb() {
    while (next_stage_ < std::ssize(stages_)) {
        const Stage& stage = stages_[next_stage_++];
        if (auto made = stage.make()) {
            preconditioner_ = std::move(made);
            most_steps_ = stage.most_steps;
            return true;
        }
    }
    return false;
}

void LinearSolver::skip_to_last_stage() {
    const Index first = next_stage_;
    for (Index stage = std::ssize(stages_) - 1; stage >= first; --stage) {
        next_stage_ = stage;
        if (climb()) return;
        stages_.pop_back();
    }
}

double LinearSolver::iterate(ConstComplexView b, ComplexView x, Form form) {
    const auto preconditioned = [&](ConstComplexView vector) {
        ComplexMatrix image = apply_(vector, form);
        preconditioner_->apply(image, form);
        return image;
    };
    ComplexMatrix right_side(b);
    preconditioner_->apply(right_side, form);
    const double norm = frobenius_norm(right_side);
    double residual = 1;
    for (Index steps_left = most_steps_; steps_left > 0 && residual > tolerance_; steps_left -= restart_steps) {
        ComplexMatrix defect = right_side;
        if (frobenius_norm(x) > 0) {
            const ComplexMatrix image = preconditioned(x);
            for (Index i = 0; i < b.rows; ++i) defect(i, 0) -= image(i, 0);
        }
        const double defect_norm = frobenius_norm(defect);
        if (defect_norm <= tolerance_ * norm) return norm > 0 ? defect_norm / norm : 0;
        const double start = defect_norm / norm;
        const GmresResult result =
            gmres(preconditioned, defect, tolerance_ / start, std::min(steps_left, restart_steps));
        for (Index i = 0; i < b.rows; ++i) x(i, 0) += result.solution(i, 0);
        residual = start * result.residual;
        steps_ += result.steps;
    }
    return residual;
}

void LinearSolver::solve(ComplexView b, Form form) {
    if (!preconditioner_ && !climb()) {
        preconditioner_ = std::make_shared<NoPreconditioner>();
        most_steps_ = restart_steps;
    }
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
