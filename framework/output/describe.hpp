// Results in a few words.
#pragma once

#include "output/stored.hpp"

namespace gemsem {

Index mode_count(const ResonanceResults& resonances);

/// "solid", "own-fluid" or "ambient"
std::string_view fill_name(Material::Kind kind);

std::vector<LabelledValue> accuracy_rows(const Results& results);

/// The columns of sweep.csv for the stages that were run, in full precision.
std::vector<LabelledValue> headline_results(const Results& results);

}  // namespace gemsem
