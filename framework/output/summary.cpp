#include "output/summary.hpp"

#include <sys/resource.h>

#include <nlohmann/json.hpp>

#include "output/describe.hpp"
#include "output/file.hpp"
#include "output/names.hpp"
#include "output/sound.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

void write_json(const fs::path& file, const Json& content, int indent = 2) {
    write_file(file, content.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n');
}

template <class T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

Json pair(double first, double second) {
    return Json::array({first, second});
}

Json pairs(std::span<const Point> points) {
    Json list = Json::array();
    for (const Point point : points) list.push_back(pair(point.x, point.y));
    return list;
}

Json rectangle(const Rectangle& box, const char* x, const char* y) {
    return {{x, pair(box.x.low, box.x.high)}, {y, pair(box.y.low, box.y.high)}};
}

Json heading(const std::string& title, bool converged, std::span<const Warning> warnings) {
    Json summary{{"format", result_format}, {"version", program_version()}, {"title", title}, {"converged", converged}};
    Json& list = summary["warnings"] = Json::array();
    for (const Warning& warning : warnings) list.push_back({{"code", warning.code}, {"message", warning.message}});
    return summary;
}

void add_effort(Json& summary, const Effort& effort) {
    summary["timings"]["total"] = effort.seconds;
    summary["threads"] = effort.threads;
    rusage usage{};
    if (getrusage(RUSAGE_SELF, &usage) == 0) summary["peak_memory_bytes"] = usage.ru_maxrss * 1024;
    const Traffic& traffic = effort.traffic;
    if (traffic.ranks == 1) return;
    summary["mpi"] = {{"ranks", traffic.ranks},
                      {"exchanges", traffic.exchanges},
                      {"bytes", traffic.bytes},
                      {"seconds", traffic.seconds}};
}

Json gem_section(const GemResults& gem) {
    const ErrorEstimate& error = gem.error_estimate;
    const Json parts{{"band_limit", error.band_limit},
                     {"orders", error.orders},
                     {"space", error.space},
                     {"frequency", error.frequency}};
    return {{"initial_error", or_null(gem.initial_error)},
            {"error_estimate", error.total},
            {"error_parts", parts},
            {"peak", gem.peak},
            {"path", gem.path},
            {"damping", gem.damping},
            {"subtracted_modes", gem.subtracted_modes},
            {"alias_time", gem.alias_time && std::isfinite(*gem.alias_time) ? Json(*gem.alias_time) : Json()}};
}

void add_stages(Json& summary, const Case& problem, const Results& results) {
    if (const auto& harmonic = results.harmonic) {
        summary["harmonic"] = {{"error_estimate", harmonic->error_estimate}, {"omega", harmonic->omega}};
    }
    if (const auto& resonances = results.resonances) {
        summary["resonances"] = {{"count", resonances->found.size()},
                                 {"modes", mode_count(*resonances)},
                                 {"complete", resonances->complete},
                                 {"evaluations", resonances->evaluations},
                                 {"check_evaluations", resonances->check_evaluations}};
    }
    if (results.gem) summary["gem"] = gem_section(*results.gem);
    if (results.sem) summary["sem"] = {{"modes", results.sem->modes}};
    if (!results.probe_difference.empty()) {
        summary["difference"]["probes"] = {{"times", results.probe_times}, {"values", results.probe_difference}};
    }
    if (!results.snapshot_difference.empty()) {
        summary["difference"]["snapshots"] = {{"times", problem.snapshot_times},
                                              {"values", results.snapshot_difference}};
    }
}

/// What the case asks for; null where it leaves the choice to the program.
Json requested_settings(const BuiltCase& built) {
    const Case& problem = built.problem;
    const Json resolved = Json::parse(built.resolved, nullptr, true, true);
    Json settings{{"tolerance", problem.tolerance_stated ? Json(problem.tolerance) : Json()}};
    for (const char* stage : {"resonances", "gem", "sem"}) {
        if (resolved.contains(stage)) settings[stage] = resolved[stage];
    }
    if (problem.gem) {
        settings["gem"]["omega_max"] = or_null(problem.gem->omega_max);
        settings["gem"]["incident_orders"] = or_null(problem.gem->incident_orders);
        if (!problem.gem->space_quadrature_stated) settings["gem"]["space_quadrature"] = nullptr;
        if (!problem.gem->frequency_quadrature_stated) settings["gem"]["frequency_quadrature"] = nullptr;
        if (!problem.gem->path) settings["gem"]["path"] = nullptr;
    }
    return settings;
}

Json used_settings(const Case& problem, const Results& results) {
    Json settings{{"tolerance", problem.tolerance}};
    if (results.harmonic) settings["harmonic"] = {{"body_orders", results.harmonic->body_orders}};
    if (const auto& resonances = results.resonances) {
        Json& stage = settings["resonances"] = rectangle(resonances->searched, "real", "imag");
        for (const auto& finder : problem.resonances->finders) stage["finders"].push_back(finder.type);
        stage["body_orders"] = resonances->body_orders;
    }
    if (const auto& gem = results.gem) {
        settings["gem"] = {{"omega_max", gem->omega_max},
                           {"incident_orders", gem->incident_orders},
                           {"body_orders", gem->body_orders},
                           {"space_quadrature", problem.gem->space_quadrature.type},
                           {"space_nodes", gem->space_nodes},
                           {"frequency_quadrature", problem.gem->frequency_quadrature.type},
                           {"frequency_evaluations", gem->frequency_evaluations}};
        if (const auto lowpass = problem.gem->lowpass_frequency) settings["gem"]["lowpass_frequency"] = *lowpass;
    }
    if (const auto& sem = results.sem) {
        settings["sem"] = {{"branch_cut", problem.sem->branch_cut},
                           {"branch_cut_nodes", sem->branch_cut_nodes},
                           {"space_quadrature", problem.sem->space_quadrature.type},
                           {"space_nodes", sem->space_nodes}};
    }
    return settings;
}

Json plugin_list(std::span<const LoadedPlugin> plugins) {
    Json list = Json::array();
    for (const LoadedPlugin& plugin : plugins) {
        list.push_back({{"type", plugin.descriptor->type},
                        {"kind", kind_name(plugin.descriptor->kind)},
                        {"version", plugin.descriptor->version},
                        {"file", plugin.file.string()}});
    }
    return list;
}

}  // namespace

void write_summary(const BuiltCase& built, const Results& results, const Effort& effort, const fs::path& folder) {
    Json summary = heading(built.problem.title, results.converged(), results.warnings);
    summary["tolerance_met"] = results.tolerance_met;
    if (built.problem.si_units) summary["units"] = "SI";
    summary["medium"] = {{"speed", built.problem.medium.speed}, {"density", built.problem.medium.density}};
    if (built.problem.probes.wav) {
        summary["wav"] = {{"sample_rate", sample_rate_of(results.probe_times)}, {"start", results.probe_times.front()}};
    }
    summary["parameters"] = Json::object();
    for (const ParameterValue& parameter : built.parameters) summary["parameters"][parameter.name] = parameter.value;
    add_stages(summary, built.problem, results);
    summary["settings"] = {{"requested", requested_settings(built)}, {"used", used_settings(built.problem, results)}};
    summary["plugins"] = plugin_list(built.plugins);
    Json& timings = summary["timings"] = Json::object();
    for (const Timing& timing : results.timings) {
        timings[timing.stage] = timings.value(timing.stage, 0.0) + timing.seconds;
    }
    add_effort(summary, effort);
    write_json(folder / files::summary, summary);
}

void write_scene(const Scene& scene, std::span<const Point> probes, const fs::path& folder) {
    Json content{{"outlines", Json::array()}, {"probes", pairs(probes)}};
    for (const Outline& outline : scene.outlines) {
        Json entry{{"body", outline.body}, {"fill", fill_name(outline.fill)}, {"boundary", pairs(outline.boundary)}};
        if (outline.wall != outline.boundary) entry["wall"] = pairs(outline.wall);
        content["outlines"].push_back(std::move(entry));
    }
    if (scene.domain) content["domain"] = rectangle(*scene.domain, "x", "y");
    if (scene.ground) content["ground"] = {{"y", scene.ground->y}, {"wall", scene.ground->soft ? "soft" : "hard"}};
    if (!scene.line_sources.empty()) {
        content["line_sources"] = pairs(scene.line_sources);
        content["line_source"] = pair(scene.line_sources.front().x, scene.line_sources.front().y);
    }
    if (!scene.plane_wave_directions.empty()) {
        content["plane_wave_directions"] = scene.plane_wave_directions;
        content["plane_wave_direction"] = scene.plane_wave_directions.front();
    }
    write_json(folder / files::geometry, content, -1);
}

void write_study_summary(const StoredStudy& study, std::span<const Warning> warnings, const Effort& effort,
                         const fs::path& folder) {
    const auto count = [&](std::string_view status) {
        return std::ranges::count(study.runs, status, &StudyRun::status);
    };
    Json summary = heading(study.title, count(run_status::done) == std::ssize(study.runs), warnings);
    if (study.si_units) summary["units"] = "SI";
    summary["sweep"] = {{"parameters", study.parameters},
                        {"runs", study.runs.size()},
                        {"reused", effort.reused_runs},
                        {"failed", count(run_status::failed)},
                        {"unconverged", count(run_status::unconverged)},
                        {"tracks", study.tracks.size()}};
    add_effort(summary, effort);
    for (const StudyRun& run : study.runs) {
        Json entry{{"values", run.values}, {"folder", run.folder}, {"status", run.status}, {"message", run.message}};
        entry["headline"] = Json::object();
        for (const LabelledValue& result : run.headline) entry["headline"][result.label] = result.value;
        summary["runs"].push_back(std::move(entry));
    }
    write_json(folder / files::summary, summary);
}

}  // namespace gemsem
