// A search's matrix function as the finders and the host's check see it.
#pragma once

#include <map>
#include <utility>

#include "gemsem/detail/known_determinants.hpp"
#include "methods/resonances/search.hpp"

namespace gemsem {

/// The problem's function on the host's threads.
class CountedFunction final : public MatrixFunction {
public:
    explicit CountedFunction(const SearchProblem& problem) : problem_(problem) {}

    Index size() const override { return problem_.size; }
    Index evaluations() const { return evaluations_; }
    void evaluate(std::span<const Complex> points, MatrixVisitor& visitor) const override;

private:
    const SearchProblem& problem_;
    mutable Index evaluations_ = 0;
};

/// One function with two counts of its evaluations. Its determinant is found once at each point, and always by the
/// host, so a finder cannot mislead the check.
class SearchFunctions final : public detail::KnownDeterminants {
public:
    explicit SearchFunctions(const SearchProblem& problem) : for_finders(problem), for_checks(problem) {}

    bool look_up(const MatrixFunction& function, std::span<const Complex> points,
                 std::span<Complex> values) const override;

    CountedFunction for_finders;
    CountedFunction for_checks;

private:
    mutable std::map<std::pair<double, double>, Complex> log_determinants_;
};

}  // namespace gemsem
