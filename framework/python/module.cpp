// gemsem._core: the C++ library as the Python package uses it. Its types are declared in gemsem/_core.pyi.
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <system_error>

#include "api/embedding.hpp"
#include "python/callbacks.hpp"

namespace gemsem::python {
namespace {

using Path = std::filesystem::path;

template <class Work>
auto without_gil(const Work& work) {
    const nb::gil_scoped_release released;
    return work();
}

/// A message may quote a file's name, which need not be UTF-8.
nb::object decoded(std::string_view message) {
    return nb::steal(PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "replace"));
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    const auto raise_own = [](const char* name, const std::exception& error) {
        const nb::object type = nb::module_::import_("gemsem._errors").attr(name);
        PyErr_SetObject(type.ptr(), decoded(error.what()).ptr());
    };
    try {
        std::rethrow_exception(thrown);
    } catch (const PythonFailure& failure) {
        failure.error->restore();
    } catch (const Interrupted&) {
        PyErr_SetNone(PyExc_SystemExit);  // only the interpreter's end stops a run without an exception of Python's
    } catch (const InputError& error) {
        raise_own("InputError", error);
    } catch (const PluginError& error) {
        raise_own("PluginError", error);
    } catch (const std::system_error& error) {
        PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code().value(), decoded(error.what())).ptr());
    }
}

nb::list warning_list(std::span<const Warning> warnings) {
    nb::list list;
    for (const Warning& warning : warnings) list.append(nb::make_tuple(warning.code, decoded(warning.message)));
    return list;
}

nb::list run(const Simulation& simulation, const Path& folder, bool scratch, bool report, int threads,
             nb::object progress) {
    RunOptions options = run_options(threads, std::move(progress));
    options.report = report;
    const Outcome outcome = without_gil([&] {
        return scratch ? Embedding::run_in_scratch(simulation, folder, options) : simulation.run(folder, options);
    });
    return warning_list(outcome.warnings);
}

void define(Simulation& simulation, const std::string& text, nb::callable function, Index variables,
            std::vector<std::string> constants) {
    Embedding::define(simulation, text, given_function(std::move(function), variables, std::move(constants)));
}

}  // namespace

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): the macro declares it
    using namespace nb::literals;
    // A user's function may keep a result alive to the interpreter's end, through its module's globals.
    nb::set_leak_warnings(false);
    nb::register_exception_translator(translate);

    module.def("version", &version);
    module.def("interrupt", &interrupt);
    module.def("draw_report", [](const Path& folder) { without_gil([&] { return draw_report(folder); }); });

    nb::class_<Plugins>(module, "Plugins").def(nb::init<const std::vector<Path>&>()).def("faults", &Plugins::faults);
    nb::class_<Simulation>(module, "Simulation")
        .def_static("read", &Simulation::read)
        .def_static("parse", &Simulation::parse)
        .def("set", [](Simulation& simulation, std::string_view assignment) { simulation.set(assignment); })
        .def("define", &define)
        .def("run", &run, "folder"_a, "scratch"_a, "report"_a, "threads"_a, "progress"_a.none());
}

}  // namespace gemsem::python
