#include "case/reader/named_file.hpp"

#include <fmt/format.h>

#include "case/text/words.hpp"

namespace gemsem {
namespace {

void multiply(std::span<double> values, double factor) {
    for (double& value : values) {
        value *= factor;
        if (!std::isfinite(value) && factor != 1) throw InputError("a value is not finite once it is scaled");
    }
}

}  // namespace

NamedFile::NamedFile(const Value& value, std::vector<std::string> columns, Reading& reading)
    : request{std::move(columns), std::string(value.name), value.get_or_empty<std::vector<ColumnChoice>>("columns"),
              value.get<double>("sample_rate"), value.get_or_empty<std::string>("variable")},
      reading_(reading),
      scale_(value.get<double>("scale")) {
    Json& name = value.json->is_text() ? *value.json : *value.json->find("file");
    shown_ = excerpt(name.text);
    path = reading.take_file(name);
    if (scale_ == 0) throw InputError(R"(a "scale" of 0 leaves nothing of the file; give another, or remove it)");
}

void NamedFile::refuse(const InputError& error) const {
    if (const auto* located = dynamic_cast<const SyntaxError*>(&error)) {
        throw InputError(fmt::format("{}:{}: {}", shown_, located->line(), error.what()));
    }
    throw InputError(fmt::format("{}: {}", shown_, error.what()));
}

DataTable NamedFile::table(const DataFile& file) const {
    DataTable found = file.table();
    warn_of(found.doubts);
    return found;
}

void NamedFile::warn_of(std::span<const std::string> doubts) const {
    for (const std::string& doubt : doubts) {
        reading_.warn({}, fmt::format("{} {}", excerpt(path.filename().string()), doubt));
    }
}

void NamedFile::warn(const Heading& heading, std::string_view doubt) const {
    reading_.warn({}, fmt::format("{} has the heading '{}', {}", excerpt(path.filename().string()),
                                  excerpt(heading.text), doubt));
}

double NamedFile::unit_factor(const Heading& heading, std::optional<Measure> measure) const {
    const std::optional<Unit> unit = find_unit(heading.unit);
    const bool is_pressure = heading.name.starts_with("pressure") || (unit && unit->measure == Measure::pressure);
    if (measure == Measure::potential && is_pressure) {
        warn(heading, fmt::format(R"(but the key "{}" does not take a pressure; give the file as "pressure")",
                                  request.quantity));
        return 1;
    }
    if (!unit) {
        // "x/c" is a ratio, and a potential's unit has too many spellings to know.
        const bool states_unit = !heading.unit.empty() && heading.text.find_first_of("([") != npos;
        if (reading_.si_units && states_unit && measure != Measure::potential) {
            warn(heading, "whose unit is not known, so the numbers are taken as SI");
        }
        return 1;
    }
    // A transducer's volts stand for the field, whatever that is.
    const bool from_transducer =
        unit->measure == Measure::voltage && (measure == Measure::pressure || measure == Measure::potential);
    if (from_transducer && reading_.si_units && !scale_) {
        warn(heading, R"(but a volt is taken as one SI unit of the field; give the "scale" from volts)");
    }
    // Hertz are never right for a key that does not say "frequency", such as omega.
    const bool fits = measure ? unit->measure == *measure : unit->measure != Measure::frequency;
    if (!fits && !from_transducer) {
        warn(heading, fmt::format("which is {}, but the numbers are taken as they stand for {}",
                                  measure_name(unit->measure), measure ? measure_name(*measure) : request.quantity));
        return 1;
    }
    if (reading_.si_units) return unit->in_si;
    if (unit->in_si != 1) {
        warn(heading, R"(but no unit is converted unless "units" is "SI"; make sure that the case uses this one)");
    }
    return 1;
}

void NamedFile::convert(const Heading& heading, std::optional<Measure> measure, std::span<double> values) const {
    multiply(values, unit_factor(heading, measure));
}

void NamedFile::convert_and_scale(const Heading& heading, std::optional<Measure> measure,
                                  std::span<double> values) const {
    const double factor = unit_factor(heading, measure);
    if (factor != 1 && scale_ == factor) warn(heading, R"(whose unit is converted already; "scale" applies as well)");
    multiply(values, factor * scale_.value_or(1));
}

}  // namespace gemsem
