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
using PointArray = nb::ndarray<const double, nb::shape<-1, 2>, nb::c_contig>;
using TimeArray = nb::ndarray<const double, nb::ndim<1>, nb::c_contig>;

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

nb::object array_of(const RealMatrix& matrix) {
    const std::initializer_list<std::size_t> shape{static_cast<std::size_t>(matrix.rows()),
                                                   static_cast<std::size_t>(matrix.columns())};
    nb::ndarray<nb::numpy, const double, nb::f_contig> view(matrix.values().data(), shape);
    return view.cast(nb::rv_policy::copy);
}

nb::tuple evaluate(const Evaluator& evaluator, const PointArray& point_array, const TimeArray& time_array,
                   int threads) {
    // Copies, since another thread may change the arrays once the GIL is released.
    std::vector<Point> points(point_array.shape(0));
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = {point_array(i, 0), point_array(i, 1)};
    const std::vector<double> times(time_array.data(), time_array.data() + time_array.size());
    const RunOptions options = run_options(threads);
    const Evaluation found = without_gil([&] { return evaluator.evaluate(points, times, options); });
    return nb::make_tuple(array_of(found.traces.potential), array_of(found.traces.pressure),
                          warning_list(found.warnings));
}

nb::tuple run(const Simulation& simulation, const Path& folder, bool scratch, bool report, int threads,
              nb::object progress) {
    Evaluator evaluator;
    RunOptions options = run_options(threads, std::move(progress));
    options.report = report;
    options.evaluator = &evaluator;
    const Outcome outcome = without_gil([&] {
        return scratch ? Embedding::run_in_scratch(simulation, folder, options) : simulation.run(folder, options);
    });
    return nb::make_tuple(warning_list(outcome.warnings), std::move(evaluator));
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
    nb::class_<Evaluator>(module, "Evaluator").def("evaluate", &evaluate);
    nb::class_<Simulation>(module, "Simulation")
        .def_static("read", &Simulation::read)
        .def_static("parse", &Simulation::parse)
        .def("set", [](Simulation& simulation, std::string_view assignment) { simulation.set(assignment); })
        .def("define", &define)
        .def("run", &run, "folder"_a, "scratch"_a, "report"_a, "threads"_a, "progress"_a.none());
}

}  // namespace gemsem::python
