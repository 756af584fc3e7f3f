#include "output/stored.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/limits.hpp"
#include "gemsem/errors.hpp"
#include "output/describe.hpp"
#include "output/file.hpp"
#include "output/names.hpp"
#include "output/netcdf_file.hpp"
#include "output/study_tables.hpp"
#include "output/tables.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

/// The parser could tell it through a callback, but then takes quadratic time over a long list of objects.
std::size_t nesting_depth(std::string_view json) {
    std::size_t depth = 0;
    std::size_t deepest = 0;
    bool in_text = false;
    for (std::size_t at = 0; at < json.size(); ++at) {
        const char c = json[at];
        if (c == '\\') ++at;
        if (c == '"') in_text = !in_text;
        if (in_text) continue;
        if (c == '[' || c == '{') deepest = std::max(deepest, ++depth);
        if ((c == ']' || c == '}') && depth > 0) --depth;
    }
    return deepest;
}

/// Gives the file's content to `read`, and turns whatever is amiss in it into an InputError.
template <class Read>
auto read_json(const fs::path& file, Read read) {
    if (!fs::is_regular_file(file)) {
        throw InputError(fmt::format("there is no {}. Name a folder that `gemsem run` has finished.", file.string()));
    }
    const std::string text = read_file(file);
    if (nesting_depth(text) > limits::nesting) {
        throw InputError(file.string() + " is not as gemsem wrote it. Run the case again.");
    }
    try {
        const Json content = Json::parse(text);
        if (content.value("format", result_format) > result_format) {
            throw InputError(file.string() + " is from a newer gemsem. Use that one to read it.");
        }
        return read(content);
    } catch (const Json::exception& error) {
        throw InputError(
            fmt::format("{} is not as gemsem wrote it ({}). Run the case again.", file.string(), error.what()));
    }
}

template <class Pair>
Pair pair(const Json& values) {
    return {values.at(0).get<double>(), values.at(1).get<double>()};
}

std::vector<Point> points(const Json& list) {
    std::vector<Point> found;
    for (const Json& entry : list) found.push_back(pair<Point>(entry));
    return found;
}

std::optional<double> optional_number(const Json& value) {
    return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

Outline read_outline(const Json& entry) {
    Outline outline{entry.at("body"), Material::Kind::ambient, points(entry.at("boundary"))};
    for (const Material::Kind kind : {Material::Kind::solid, Material::Kind::own_fluid}) {
        if (entry.at("fill").get<std::string>() == fill_name(kind)) outline.fill = kind;
    }
    outline.wall = entry.contains("wall") ? points(entry["wall"]) : outline.boundary;
    return outline;
}

void read_scene(const Json& content, StoredRun& run) {
    Scene& scene = run.scene;
    for (const Json& entry : content.at("outlines")) scene.outlines.push_back(read_outline(entry));
    run.results.probe_points = points(content.at("probes"));
    if (content.contains("domain")) {
        scene.domain = Rectangle{pair<Interval>(content["domain"].at("x")), pair<Interval>(content["domain"].at("y"))};
    }
    if (content.contains("ground"))
        scene.ground = Ground{content["ground"].at("y"), content["ground"].at("wall") == "soft"};
    // Release 1 wrote only the keys for one wave.
    if (content.contains("line_source")) scene.line_sources = {pair<Point>(content["line_source"])};
    if (content.contains("line_sources")) scene.line_sources = points(content["line_sources"]);
    if (content.contains("plane_wave_direction"))
        scene.plane_wave_directions.push_back(content["plane_wave_direction"]);
    if (content.contains("plane_wave_directions")) content["plane_wave_directions"].get_to(scene.plane_wave_directions);
}

void read_gem(const Json& stage, const Json& used, GemResults& gem) {
    const Json& parts = stage.at("error_parts");
    gem.initial_error = optional_number(stage.at("initial_error"));
    gem.error_estimate = {parts.at("band_limit"), parts.at("orders"), parts.at("space"), parts.at("frequency"),
                          stage.at("error_estimate")};
    gem.peak = stage.at("peak");
    gem.path = stage.value("path", "real");
    gem.damping = stage.value("damping", 0.0);
    gem.subtracted_modes = stage.at("subtracted_modes");
    gem.alias_time = optional_number(stage.at("alias_time"));
    gem.omega_max = used.at("omega_max");
    gem.incident_orders = used.at("incident_orders");
    gem.space_nodes = used.at("space_nodes");
    gem.frequency_evaluations = used.at("frequency_evaluations");
    used.at("body_orders").get_to(gem.body_orders);
}

void read_stages(const Json& summary, const Json& used, Results& results) {
    if (const auto stage = summary.find("harmonic"); stage != summary.end()) {
        results.harmonic = {.omega = stage->at("omega"),
                            .error_estimate = stage->at("error_estimate"),
                            .body_orders = used.at("harmonic").at("body_orders")};
    }
    if (const auto stage = summary.find("resonances"); stage != summary.end()) {
        const Json& search = used.at("resonances");
        results.resonances = {.complete = stage->at("complete"),
                              .searched = {pair<Interval>(search.at("real")), pair<Interval>(search.at("imag"))},
                              .evaluations = stage->at("evaluations"),
                              .check_evaluations = stage->at("check_evaluations"),
                              .body_orders = search.at("body_orders")};
    }
    if (summary.contains("gem")) read_gem(summary["gem"], used.at("gem"), results.gem.emplace());
    if (summary.contains("sem")) {
        results.sem = {.modes = summary["sem"].at("modes"),
                       .branch_cut_nodes = used.at("sem").at("branch_cut_nodes"),
                       .space_nodes = used.at("sem").at("space_nodes")};
    }
}

std::string setting_text(const Json& value) {
    if (value.is_string()) return value;
    if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
    if (!value.is_array()) return value.dump();
    if (value.empty()) return "none";
    if (value.size() > 8) {
        const auto [least, most] = std::minmax_element(value.begin(), value.end());
        return *least == *most ? setting_text(*most) : setting_text(*least) + " to " + setting_text(*most);
    }
    std::string text;
    for (const Json& entry : value) text += (text.empty() ? "" : ", ") + setting_text(entry);
    return text;
}

void add_settings(const Json& settings, const std::string& prefix, std::vector<LabelledValue>& rows) {
    for (const auto& item : settings.items()) {
        if (item.value().is_object()) {
            add_settings(item.value(), prefix + item.key() + ".", rows);
        } else {
            rows.push_back({prefix + item.key(), setting_text(item.value())});
        }
    }
}

void read_summary(const Json& summary, StoredRun& run) {
    run.title = summary.at("title");
    run.version = summary.at("version");
    run.si_units = summary.value("units", "") == "SI";
    if (summary.contains("medium")) run.medium = {summary["medium"].at("speed"), summary["medium"].at("density")};
    run.has_sounds = summary.contains("wav");
    const Json& used = summary.at("settings").at("used");
    add_settings(summary.at("parameters"), "parameters.", run.settings);
    add_settings(used, "", run.settings);

    Results& results = run.results;
    results.tolerance_met = summary.at("tolerance_met");
    read_stages(summary, used, results);
    for (const Json& entry : summary.at("warnings")) {
        results.warnings.push_back({entry.at("code"), entry.at("message")});
    }
    for (const auto& item : summary.at("timings").items()) results.timings.push_back({item.key(), item.value()});
    const Json difference = summary.value("difference", Json::object());
    if (difference.contains("probes")) difference["probes"].at("values").get_to(results.probe_difference);
    if (difference.contains("snapshots")) {
        difference["snapshots"].at("times").get_to(run.snapshot_times);
        difference["snapshots"].at("values").get_to(results.snapshot_difference);
    }
}

StoredStudy read_study_summary(const Json& summary) {
    StoredStudy study{.title = summary.at("title"), .version = summary.at("version")};
    study.si_units = summary.value("units", "") == "SI";
    summary.at("sweep").at("parameters").get_to(study.parameters);
    for (const Json& entry : summary.at("runs")) {
        StudyRun run{entry.at("values"), entry.at("folder"), entry.at("status"), entry.at("message")};
        run.values.resize(study.parameters.size());
        for (const auto& item : entry.at("headline").items()) run.headline.push_back({item.key(), item.value()});
        study.runs.push_back(std::move(run));
    }
    return study;
}

}  // namespace

StoredRun read_run(const fs::path& folder) {
    StoredRun run{.folder = folder};
    read_json(folder / files::summary, [&](const Json& summary) { read_summary(summary, run); });
    read_json(folder / files::geometry, [&](const Json& content) { read_scene(content, run); });
    Results& results = run.results;
    read_tables(folder, results);
    if (results.probe_difference.size() != results.probe_times.size()) results.probe_difference.clear();
    if (results.gem && fs::exists(folder / files::fields)) {
        const NetcdfFile fields(folder / files::fields, NetcdfFile::Access::read);
        results.gem->spectrum_omega = fields.read_list("spectrum_omega");
        results.gem->spectrum = fields.read_list("spectrum");
    }
    run.accuracy = accuracy_rows(results);
    return run;
}

bool holds_study(const fs::path& folder) {
    return read_json(folder / files::summary, [](const Json& summary) { return summary.contains("sweep"); });
}

StoredStudy read_study(const fs::path& folder) {
    StoredStudy study = read_json(folder / files::summary, read_study_summary);
    study.folder = folder;
    study.tracks = read_tracks(study);
    return study;
}

}  // namespace gemsem
