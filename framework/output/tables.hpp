// The CSV files of a run.
#pragma once

#include <filesystem>

#include "gemsem/results.hpp"

namespace gemsem {

/// NaN, an empty cell, for a resonance so sharp that its decay is lost in rounding.
double finite_q_factor(const Resonance& resonance);

/// A table without rows is left out, except that of the resonances: to have found none is a result.
void write_tables(const Results& results, const std::filesystem::path& folder);

/// Fills in the tables of the stages that `results` has. The probes' points and the harmonic frequencies must be set.
void read_tables(const std::filesystem::path& folder, Results& results);

}  // namespace gemsem
