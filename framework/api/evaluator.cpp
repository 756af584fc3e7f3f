#include "api/call.hpp"
#include "methods/solution.hpp"

namespace gemsem {

Evaluation Evaluator::evaluate(std::span<const Point> points, std::span<const double> times,
                               const RunOptions& options) const {
    if (!solution_) {
        throw InputError(
            "there is no solution to evaluate; that takes a run of a case with a `gem` stage and no sweep");
    }
    const Call call(options);
    return solution_->evaluate(points, times);
}

}  // namespace gemsem
