// A case as the user wrote it, from which the runs are built. Every mistake is an InputError.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "case/text/given_function.hpp"
#include "loader/registry.hpp"
#include "model/case.hpp"

namespace gemsem {

struct ParameterValue {
    std::string name;
    double value = 0;
};

struct SweepAxis {
    std::string name;
    std::vector<double> values;
};

/// A file that a case names.
struct InputFile {
    std::filesystem::path source;  ///< absolute
    std::string stored_name;       ///< "input-NAME": a plain file name, which the resolved case uses
};

struct BuiltCase {
    Case problem;
    /// JSON text, with every default filled in and no `sweep`. Beside copies of `inputs` it repeats the run.
    std::string resolved;
    std::vector<InputFile> inputs;
    std::vector<LoadedPlugin> plugins;       ///< those used, each once
    std::vector<ParameterValue> parameters;  ///< all of them, evaluated
    std::vector<std::string> warnings;
};

class CaseFile {
public:
    /// Reads the JSON. What it says is checked by `build`.
    static CaseFile read(const std::filesystem::path& file);
    /// The files that the text names are relative to `folder`. Messages call the text `name`.
    static CaseFile parse(std::string_view text, const std::filesystem::path& folder, std::string name = "case");

    /// Applies NAME=VALUE. NAME is one of `parameters`, or a key's path such as `gem.omega_max` or
    /// `scatterers[0].radius`. VALUE is JSON, or else text such as pi/8; null removes the key. A parameter
    /// that is set is no longer swept.
    void set(std::string_view assignment);

    /// Wherever the case has this text in place of a formula, the function is called.
    void define(const std::string& text, GivenFunction function) {
        functions_[text] = std::make_shared<const GivenFunction>(std::move(function));
    }
    bool has_functions() const { return !functions_.empty(); }

    /// In the order written. Empty if there is no sweep, or if it has mistakes: `build` reports those with the rest.
    std::vector<SweepAxis> sweep() const;

    /// One run, in which `values` replace those parameters; one that is swept and not among them takes its first
    /// value. One InputError has all the mistakes; a plugin that fails gives a PluginError.
    /// Not concurrent, because making a plugin's object is not.
    BuiltCase build(const Registry& registry, std::span<const ParameterValue> values = {}) const;

private:
    struct Content;
    explicit CaseFile(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

    std::shared_ptr<const Content> content_;
    GivenFunctions functions_;
};

/// Makes a plugin's object from a JSON object of its parameters, as a case would; a key "type" is allowed.
/// Files are relative to `folder`. Throws InputError or PluginError.
std::shared_ptr<const Component> create_component(const Descriptor& descriptor, std::string_view parameters = "{}",
                                                  Medium medium = {}, const std::filesystem::path& folder = ".");

}  // namespace gemsem
