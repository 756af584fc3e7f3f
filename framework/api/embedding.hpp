// What the Python module asks of the library. It is no part of the installed API.
#pragma once

#include "case/text/given_function.hpp"
#include "gemsem/gemsem.hpp"

namespace gemsem {

struct GEMSEM_API Embedding {
    /// Wherever the case has this text in place of a formula, the function is called.
    static void define(Simulation& simulation, const std::string& text, GivenFunction function);
    /// As Simulation::run, into an existing folder that is soon thrown away. It skips the locks and the flushing that
    /// protect results, which would cost more than a small run.
    static Outcome run_in_scratch(const Simulation& simulation, const std::filesystem::path& folder,
                                  const RunOptions& options);
};

}  // namespace gemsem
