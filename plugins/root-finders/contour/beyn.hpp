// Beyn's method: the roots of M are the poles of its inverse, which the moments of the inverse around a cell reveal.
#pragma once

#include <vector>

#include "gemsem/root_finder.hpp"

namespace gemsem::beyn {

/// How many roots in one cell it can be expected to resolve.
int capacity(Index matrix_size);

/// Estimates of the roots in and just around the cells, a multiple root several times. Some may be false or absent.
std::vector<Complex> estimates(const MatrixFunction& function, std::span<const Rectangle> cells);

}  // namespace gemsem::beyn
