// A root search whose count the host confirms by its own winding number.
#pragma once

#include <functional>

#include "gemsem/matrix.hpp"
#include "model/case.hpp"

namespace gemsem {

struct SearchProblem {
    Index size = 0;
    /// Fills a zeroed matrix. Concurrent.
    std::function<void(Complex z, ComplexView matrix)> matrix;
    Rectangle window;
    /// Holds the window. The function is analytic here, so an edge that grazes a root may move out this far.
    Rectangle limits;
    double tolerance = 0;
    std::vector<Root> guesses;
};

struct ConfirmedRoot {
    Complex position;
    int multiplicity = 1;
    double residual = 0;  ///< |M x| / (|M| |x|), by the host's own null vectors
};

struct SearchResult {
    std::vector<ConfirmedRoot> roots;    ///< in `searched`, by rising real part
    Rectangle searched;                  ///< the window, or a little more
    std::vector<Rectangle> unconfirmed;  ///< where the count and the winding number still differ
    Index evaluations = 0;
    Index check_evaluations = 0;
};

/// Runs the chain of finders. Where their count is not the winding number, it subdivides and runs them again.
SearchResult search_roots(const SearchProblem& problem, std::span<const Plugin<RootFinder>> finders);

}  // namespace gemsem
