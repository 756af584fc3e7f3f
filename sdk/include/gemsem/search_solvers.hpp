// A search for resonances takes hundreds of matrices, and asks for no field near the walls.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// Optional on a Body whose resonances converge faster than its field, as they do in Galerkin's method.
class SearchSolvers {
public:
    static constexpr std::string_view id = "gemsem.search-solvers/1";

    /// As Body::make_solver, but the tolerance is that of the resonances and of C M^-1 B alone. The host polishes each
    /// root with a plain solver, and searches again with one if a root moves by more than the tolerance.
    virtual Solver* make_search_solver(const Resolution& resolution) const = 0;

protected:
    ~SearchSolvers() = default;
};

}  // namespace gemsem
