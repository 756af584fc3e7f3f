#include "case/case_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/builder/builder.hpp"
#include "case/limits.hpp"
#include "case/reader/files.hpp"
#include "case/reader/overrides.hpp"
#include "case/reader/parameters.hpp"
#include "case/text/encoding.hpp"
#include "case/text/words.hpp"

namespace gemsem {

namespace fs = std::filesystem;

struct CaseFile::Content {
    Json root;
    std::string name;
    fs::path folder;
    bool guessed_encoding = false;
};

namespace {

template <class Step>
auto in_file(std::string_view name, Step step) {
    try {
        return step();
    } catch (const SyntaxError& error) {
        throw InputError(fmt::format("{}:{}: {}", name, error.line(), error.what()));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", name, error.what()));
    }
}

Json parse_object(const DecodedText& decoded) {
    try {
        Json json = parse_json(decoded.text);
        if (!json.is_object()) throw SyntaxError(json.line, "the file must hold one JSON object, {...}");
        return json;
    } catch (const SyntaxError& error) {
        if (!decoded.guessed) throw;
        throw SyntaxError(error.line(), fmt::format("{}. The file is not in Unicode; save it as UTF-8", error.what()));
    }
}

/// Before all else, as the keys of a newer format would show up as mistakes.
void check_format(const Json& root) {
    const Json* format = root.find("format");
    if (format == nullptr || !format->is_number() || format->number <= newest_format) return;
    throw SyntaxError(format->line, fmt::format("format: {} is newer than this gemsem, which reads format {}; upgrade "
                                                "gemsem",
                                                format->number, newest_format));
}

/// Before any file is read, for its units may have to be converted.
void settle_units(Json& root, Reading& reading) {
    expand_named_medium(root);
    reading.si_units = root.find("units") != nullptr;
}

/// Sets the parameters of one run. One that is swept and not given takes its first value.
void choose_run(Json& root, std::span<const ParameterValue> values, Reading& reading) {
    const std::vector<SweepAxis> axes = read_sweep(root, reading);
    const auto assign = [&](const std::string& name, double value) {
        const Json* sweep = root.find("sweep");
        const Json* axis = sweep == nullptr ? nullptr : sweep->find(name);
        Json json = Json::of_number(value);
        json.line = axis == nullptr ? line_of_override : axis->line;
        set_parameter(root, name, std::move(json));
    };
    for (const SweepAxis& axis : axes) assign(axis.name, axis.values.front());
    for (const auto& [name, value] : values) assign(name, value);
}

/// To vary a parameter that nothing uses would repeat one result in silence.
void check_varied_parameters(const Json& root, Reading& reading) {
    const Json* parameters = root.find("parameters");
    const Json* sweep = root.find("sweep");
    if (parameters == nullptr || reading.has_mistakes()) return;
    const std::vector<std::string> used(reading.scope.used.begin(), reading.scope.used.end());
    for (const Json& parameter : parameters->items) {
        if (reading.scope.used.contains(parameter.key)) continue;
        if (sweep != nullptr && sweep->find(parameter.key) != nullptr) {
            reading.refuse(Place{0, "sweep"}.member(parameter),
                           fmt::format("no formula uses this parameter, so all the runs would be alike; {}write "
                                       "\"{}\" where its value belongs",
                                       suggestion(parameter.key, used), parameter.key));
        } else if (parameter.line == line_of_override) {
            reading.warn(Place{0, "parameters"}.member(parameter), "it was set, but no formula uses it");
        }
    }
}

/// All that needs no plugin.
Case plain_settings(const Value& root) {
    Case problem;
    problem.title = printable(root.get_or_empty<std::string>("title"));
    problem.medium = {root.get<double>("medium.speed").value_or(1), root.get<double>("medium.density").value_or(1)};
    problem.tolerance = root.get_or_empty<double>("tolerance");
    problem.si_units = root.has("units");
    if (const Value* domain = root.find("domain"); domain != nullptr && domain->sound) {
        problem.domain = {domain->get_or_empty<Interval>("x"), domain->get_or_empty<Interval>("y")};
    }
    problem.probes = {root.get_or_empty<std::vector<Point>>("probes.points"),
                      root.get_or_empty<std::vector<double>>("probes.times")};
    problem.snapshot_times = root.get_or_empty<std::vector<double>>("snapshots.times");
    return problem;
}

/// From the stage as it was written, before its defaults were added.
void note_stated_rules(const Json& written, GemStage& gem) {
    gem.space_quadrature_stated = written.find("space_quadrature") != nullptr;
    gem.frequency_quadrature_stated = written.find("frequency_quadrature") != nullptr;
}

/// With the defaults that depend on other keys, and in the order of the declaration.
std::string resolved_text(Json root, const Case& problem) {
    root.set("enforce_tolerance", Json::of_flag(problem.tolerance_stated));
    if (problem.harmonic) root.find("harmonic")->set("fields", Json::of_flag(problem.harmonic->fields));
    // A stated rule steers the choice of path, so a default must not come back as if it had been stated.
    if (problem.gem && !problem.gem->space_quadrature_stated) root.find("gem")->erase("space_quadrature");
    if (problem.gem && !problem.gem->frequency_quadrature_stated) root.find("gem")->erase("frequency_quadrature");
    Json ordered = Json::empty_object();
    for (const Key& key : case_key().members) {
        Json* member = root.find(key.name);
        if (member != nullptr && key.name != "sweep" && key.name != "$schema") {
            ordered.items.push_back(std::move(*member));
        }
    }
    return format_json(ordered);
}

}  // namespace

CaseFile CaseFile::read(const fs::path& file) {
    const std::string bytes = in_file(file.string(), [&] { return read_bytes(file, limits::case_bytes); });
    return parse(bytes, fs::absolute(file).parent_path(), file.string());
}

CaseFile CaseFile::parse(std::string_view text, const fs::path& folder, std::string name) {
    Content content{.name = std::move(name), .folder = fs::absolute(folder.empty() ? "." : folder)};
    in_file(content.name, [&] {
        if (text.size() > limits::case_bytes) {
            throw InputError(fmt::format("the text is over the limit of {} MiB", limits::case_bytes >> 20));
        }
        const DecodedText decoded = decode(text);
        content.root = parse_object(decoded);
        content.guessed_encoding = decoded.guessed;
        check_format(content.root);
    });
    return CaseFile(std::make_shared<const Content>(std::move(content)));
}

void CaseFile::set(std::string_view assignment) {
    Content changed = *content_;
    if (trimmed(assignment).starts_with("medium.")) expand_named_medium(changed.root);
    apply_override(changed.root, assignment);
    content_ = std::make_shared<const Content>(std::move(changed));
}

std::vector<SweepAxis> CaseFile::sweep() const {
    Reading reading(content_->name, content_->folder);
    Json json = content_->root;
    settle_units(json, reading);
    std::vector<SweepAxis> axes = read_sweep(json, reading);
    if (reading.has_mistakes()) axes.clear();
    return axes;
}

BuiltCase CaseFile::build(const Registry& registry, std::span<const ParameterValue> values) const {
    Reading reading(content_->name, content_->folder);
    reading.scope.functions = functions_;
    Json json = content_->root;
    const bool has_tolerance = json.find("tolerance") != nullptr;
    settle_units(json, reading);
    choose_run(json, values, reading);
    read_parameters(json, reading);
    prepare_for_files(json, reading);
    const Value root = read_value(json, case_key(), {json.line, ""}, reading);

    Case problem = plain_settings(root);
    problem.tolerance_stated = root.get<bool>("enforce_tolerance").value_or(has_tolerance);
    PluginMaker maker(registry, problem.medium, reading);
    problem.bodies = build_bodies(root, maker, reading);
    problem.ground = build_ground(root);
    problem.initial = build_initial(root, problem, reading);
    problem.incident = build_incident(root, reading);
    build_stages(root, maker, problem, reading);
    if (problem.gem) note_stated_rules(*content_->root.find("gem"), *problem.gem);
    build_grid(root, problem, reading);
    problem.probes.wav = saves_sound(root, problem, reading);
    check_needs(root, reading);
    check_sources(root, problem, reading);
    check_ground(root, problem, reading);
    check_functions(root, problem, reading);
    check_varied_parameters(json, reading);
    reading.conclude();

    if (content_->guessed_encoding) {
        reading.warn({},
                     "the case is not in Unicode, and was read as Windows-1252; if its title looks wrong, save it "
                     "as UTF-8");
    }
    BuiltCase built{.resolved = resolved_text(std::move(json), problem),
                    .inputs = reading.inputs,
                    .plugins = maker.used(),
                    .warnings = reading.warnings};
    built.problem = std::move(problem);
    for (const auto& [name, value] : reading.scope.parameters) built.parameters.push_back({name, value});
    return built;
}

std::shared_ptr<const Component> create_component(const Descriptor& descriptor, std::string_view parameters,
                                                  Medium medium, const fs::path& folder) {
    const std::string name = fmt::format("the parameters of '{}'", descriptor.type);
    Json json = in_file(name, [&] { return parse_object(decode(parameters)); });
    json.set("type", Json::of_text(descriptor.type));
    json.move_to_line(0);
    Reading reading(name, fs::absolute(folder));
    auto component = make_component(descriptor, json, plugin_key(descriptor), {}, medium, reading);
    reading.conclude();
    return component;
}

}  // namespace gemsem
