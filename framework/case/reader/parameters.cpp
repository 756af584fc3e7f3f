#include "case/reader/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/limits.hpp"
#include "case/reader/members.hpp"
#include "case/reader/value.hpp"
#include "case/text/formula_syntax.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

/// A copy of that object without its repeated keys and unusable names, which are noted as mistakes.
Json named_entries(const Json& root, std::string_view name, Reading& reading) {
    const Json* given = root.find(name);
    if (given == nullptr || !given->is_object()) return Json::empty_object();
    const Place place = Place{}.member(*given);
    if (given->items.size() > limits::parameters) {
        reading.refuse(place, fmt::format("over the limit of {} parameters", limits::parameters));
        return Json::empty_object();
    }
    Json object = *given;
    refuse_repeats(object, place, reading);
    std::erase_if(object.items, [&](const Json& item) {
        if (is_identifier(item.key) && item.key != "pi") return false;
        reading.refuse(place.member(item),
                       "cannot name a parameter; use a letter, then letters, digits or _, and not pi");
        return true;
    });
    return object;
}

/// Evaluates each parameter after those that it uses.
class Resolver {
public:
    Resolver(const Json& parameters, Reading& reading) : parameters_(parameters), reading_(reading) {
        for (const Json& item : parameters.items) {
            reading.scope.parameters[item.key] = std::numeric_limits<double>::quiet_NaN();
        }
    }

    void resolve(const Json& parameter) {
        if (done_.contains(parameter.key)) return;
        const Place place = Place{0, "parameters"}.member(parameter);
        if (const auto start = std::find(open_.begin(), open_.end(), parameter.key); start != open_.end()) {
            reading_.refuse(place, fmt::format("depends on itself, through {}; give one of them a number",
                                               excerpt(listed({start, open_.end()}, "and"))));
            return;
        }
        open_.push_back(parameter.key);
        reading_.attempt(place, [&] { evaluate(parameter, place); });
        open_.pop_back();
        done_.insert(parameter.key);
    }

private:
    void evaluate(const Json& parameter, const Place& place) {
        if (parameter.is_text()) {
            const FormulaSource source = scan_formula(parameter.text);
            for (const std::string& name : source.names) {
                if (const Json* used = parameters_.find(name)) resolve(*used);
            }
        }
        Json json = parameter;
        const Value value = read_value(json, {parameter.key, KeyForm::number}, place, reading_);
        if (value.sound) reading_.scope.parameters[parameter.key] = std::get<double>(value.data);
    }

    const Json& parameters_;
    Reading& reading_;
    std::vector<std::string> open_;
    std::set<std::string> done_;
};

}  // namespace

void read_parameters(const Json& root, Reading& reading) {
    const Json parameters = named_entries(root, "parameters", reading);
    Resolver resolver(parameters, reading);
    for (const Json& parameter : parameters.items) resolver.resolve(parameter);
}

std::vector<SweepAxis> read_sweep(const Json& root, Reading& reading) {
    Json sweep = named_entries(root, "sweep", reading);
    // The values may use the parameters as they stand before the sweep. Their mistakes are found later.
    Reading before("", "");
    read_parameters(root, before);
    reading.scope.parameters = before.scope.parameters;

    std::vector<SweepAxis> axes;
    std::size_t runs = 1;
    for (Json& item : sweep.items) {
        const Place place = Place{0, "sweep"}.member(item);
        Value value = read_value(item, {item.key, KeyForm::numbers}, place, reading);
        if (!value.sound) continue;
        axes.push_back({item.key, std::get<std::vector<double>>(std::move(value.data))});
        runs *= axes.back().values.size();
        if (runs > limits::sweep_runs) {
            reading.refuse(
                place, fmt::format("the sweep is over the limit of {} runs; give fewer values", limits::sweep_runs));
            break;
        }
    }
    reading.scope.parameters.clear();
    reading.scope.used.clear();
    return axes;
}

void set_parameter(Json& root, std::string_view name, Json value) {
    if (root.find("parameters") == nullptr) root.set("parameters", Json::empty_object());
    if (Json& parameters = *root.find("parameters"); parameters.is_object()) parameters.set(name, std::move(value));
}

}  // namespace gemsem
