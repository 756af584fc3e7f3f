// Calls from a run back into Python. A run does not hold the GIL, so each call takes it, on whichever thread it is.
#pragma once

#include <nanobind/nanobind.h>

#include "case/text/given_function.hpp"
#include "gemsem/gemsem.hpp"

namespace gemsem::python {

namespace nb = nanobind;

/// Carries Python's exception out of a run. It is an `Interrupted` because every layer lets that pass unchanged.
struct PythonFailure : Interrupted {
    explicit PythonFailure(nb::python_error&& raised) : error(std::make_shared<nb::python_error>(std::move(raised))) {}

    std::shared_ptr<nb::python_error> error;
};

/// `function(arguments, constants)` gets an array with a row for each point, and a dict; it returns an array.
GivenFunction given_function(nb::callable function, Index variables, std::vector<std::string> constants);

/// Options by which Ctrl-C stops a run that this thread starts. `progress(work, share)` may be None.
RunOptions run_options(int threads, nb::object progress = nb::none());

}  // namespace gemsem::python
