// The state of one reading of a case: its mistakes so far, and what it has drawn on.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "case/case_file.hpp"
#include "case/text/formula.hpp"
#include "case/text/json.hpp"

namespace gemsem {

/// The line of a value that was set from outside the file.
inline constexpr int line_of_override = -1;

struct Place {
    int line = 0;
    std::string path;  ///< "scatterers[0].radius"

    Place member(std::string_view name, int at_line) const;
    Place member(const Json& json) const { return member(json.key, json.line); }
    Place item(std::size_t index, const Json& json) const;
};

class Reading {
public:
    /// Messages start with `name`. Files are relative to `folder`.
    Reading(std::string name, std::filesystem::path folder) : name_(std::move(name)), folder_(std::move(folder)) {}

    /// Notes a mistake, and goes on. An empty message stands for the consequence of one that is noted already.
    void refuse(const Place& place, std::string_view message);
    void warn(const Place& place, std::string_view message);

    /// Notes an InputError from `step` as a mistake at this place. True if no mistake came of it, thrown or noted.
    template <class Step>
    bool attempt(const Place& place, Step&& step) {
        const std::size_t before = refusals_;
        try {
            step();
        } catch (const InputError& error) {
            refuse(place, error.what());
        }
        return refusals_ == before;
    }

    bool has_mistakes() const { return refusals_ > 0; }
    /// Throws an InputError with all the mistakes, if there are any.
    void conclude() const;

    /// Finds the file that this text names, and replaces the text by the name under which it is to be stored.
    std::filesystem::path take_file(Json& name);

    Scope scope;
    bool si_units = false;            ///< whether the units in files are converted
    std::optional<Rectangle> domain;  ///< which a matrix in a file spans
    std::string remark;               ///< ends each mistake that is noted while it is set
    std::vector<InputFile> inputs;
    std::vector<std::string> warnings;

private:
    std::string located(const Place& place, std::string_view message) const;

    std::string name_;
    std::filesystem::path folder_;
    std::vector<std::pair<int, std::string>> mistakes_;  ///< with their lines
    std::size_t unshown_ = 0;
    std::size_t refusals_ = 0;
};

}  // namespace gemsem
