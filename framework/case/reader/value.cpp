#include "case/reader/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "case/limits.hpp"
#include "case/reader/files.hpp"
#include "case/reader/members.hpp"
#include "case/reader/numbers.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

void read_members(Value& value, const Key& key, Reading& reading) {
    Json& json = *value.json;
    if (!json.is_object()) refuse_form(json, key);
    complete_members(json, key, value.place, reading);
    for (const Key& member : key.members) {
        if (Json* item = json.find(member.name)) {
            value.members.push_back(read_value(*item, member, value.place.member(*item), reading));
        }
    }
}

/// The objects of a list become the value's members, without names.
void read_items(Value& value, const Key& key, Reading& reading) {
    if (!value.json->is_list()) refuse_form(*value.json, key);
    const Key item_key{.form = KeyForm::object, .members = key.members};
    for (Json& item : value.json->items) {
        value.members.push_back(read_value(item, item_key, value.place.item(value.members.size(), item), reading));
    }
}

/// The member that one step of a path names: "radius", or "layers[1]".
const Value* find_member(const Value& object, std::string_view step) {
    const std::string_view name = take_until(step, '[');
    const auto member = std::ranges::find(object.members, name, &Value::name);
    if (member == object.members.end()) return nullptr;
    if (step.empty()) return &*member;
    std::size_t index = member->members.size();
    std::from_chars(step.data(), step.data() + step.size(), index);
    return member->form == KeyForm::objects && index < member->members.size() ? &member->members[index] : nullptr;
}

std::string read_typed(Value& value, const Key& key, Reading& reading) {
    const std::vector<std::string> types = member_names(key);
    std::string type = read_type(*value.json, types);
    for (const Key& member : key.members) {
        if (member.name != type) continue;
        read_members(value, member, reading);
        return type;
    }
    throw InputError(
        fmt::format("unknown type '{}'; {}give {}", excerpt(type), suggestion(type, types), listed(types)));
}

void read_several(Value& value, const Key& key, Reading& reading) {
    Json& json = *value.json;
    Key one = key;
    one.form = KeyForm::typed;
    if (!json.is_list()) return value.members.push_back(read_value(json, one, value.place, reading));
    if (json.items.empty()) throw InputError("the list is empty; give " + expectation(key));
    if (json.items.size() > limits::incident_waves) {
        throw InputError(fmt::format("the list is over the limit of {} entries", limits::incident_waves));
    }
    for (std::size_t n = 0; n < json.items.size(); ++n) {
        value.members.push_back(read_value(json.items[n], one, value.place.item(n, json.items[n]), reading));
    }
}

std::string read_choice(Json& json, const Key& key) {
    if (!json.is_text()) refuse_form(json, key);
    const std::vector<std::string> words = split_words(key.words);
    for (const std::string& word : words) {
        if (lower_case(word) == lower_case(trimmed(json.text))) return json.text = word;
    }
    throw InputError(
        fmt::format("'{}' is not allowed; {}give {}", excerpt(json.text), suggestion(json.text, words), listed(words)));
}

Formula read_formula(const Json& json, const Key& key, const std::vector<std::string>& variables, Reading& reading) {
    if (!json.is_number() && !json.is_text()) refuse_form(json, key);
    return {json.is_text() ? json.text : compact_json(json), variables, reading.scope};
}

std::vector<ColumnChoice> read_columns(const Json& json, const Key& key) {
    std::vector<ColumnChoice> columns;
    for (const Json& item : json.is_list() ? std::span(json.items) : std::span(&json, 1)) {
        const bool is_count = item.is_number() && item.number >= 1 && item.number <= limits::samples &&
                              item.number == std::floor(item.number);
        if (!is_count && !item.is_text()) refuse_form(item, key);
        columns.push_back(is_count ? ColumnChoice(static_cast<std::size_t>(item.number)) : item.text);
    }
    if (columns.empty()) refuse_form(json, key);
    return columns;
}

/// False if they have a mistake, which is then noted.
bool read_file_keys(Value& value, const Key& key, Reading& reading) {
    return reading.attempt(value.place, [&] { read_members(value, key, reading); });
}

Value::Data read_numbers_or_file(Value& value, const Key& key, Reading& reading) {
    if (value.json->find("file") == nullptr) return read_numbers(*value.json, key, value.place, reading);
    if (!read_file_keys(value, data_file_key(), reading)) return {};
    return read_numbers_file(value, key, reading);
}

Value::Data read_points_or_file(Value& value, const Key& key, Reading& reading) {
    const bool is_object = value.json->is_object();
    if (!is_object && !value.json->is_text()) return read_points(*value.json, key, value.place, reading);
    if (is_object && !read_file_keys(value, data_file_key(), reading)) return {};
    return read_points_file(value, key, reading);
}

/// A SpaceFunction or a TimeFunction. It is empty if it is the constant 0.
template <class Function, class ReadSamples>
Value::Data read_function(Value& value, const Key& key, const std::vector<std::string>& variables, Reading& reading,
                          ReadSamples read_samples) {
    if (value.json->is_object()) {
        if (!read_file_keys(value, key, reading)) return {};
        return read_samples(value, reading);
    }
    const Formula formula = read_formula(*value.json, key, variables, reading);
    return formula.is_constant() && formula() == 0 ? Function() : Function(formula);
}

Value::Data read_data(Value& value, const Key& key, Reading& reading) {
    Json& json = *value.json;
    switch (key.form) {
        case KeyForm::number:
        case KeyForm::angle:
        case KeyForm::integer:
            return read_number(json, key, value.place, reading);
        case KeyForm::numbers:
        case KeyForm::angles:
            return read_numbers_or_file(value, key, reading);
        case KeyForm::point:
        case KeyForm::counts:
            return read_pair(json, key, value.place, reading);
        case KeyForm::interval:
            return read_interval(json, key, value.place, reading);
        case KeyForm::points:
            return read_points_or_file(value, key, reading);
        case KeyForm::columns:
            return read_columns(json, key);
        case KeyForm::steps:
            return read_steps(json, key, value.place, reading);
        case KeyForm::flag:
            if (json.type != Json::Type::flag) refuse_form(json, key);
            return json.number != 0;
        case KeyForm::text:
            if (!json.is_text()) refuse_form(json, key);
            return json.text;
        case KeyForm::choice:
            return read_choice(json, key);
        case KeyForm::formula:
            return read_formula(json, key, {std::string(key.words)}, reading);
        case KeyForm::field:
            return read_function<SpaceFunction>(value, key, {"x", "y"}, reading, read_field_file);
        case KeyForm::signal:
            return read_function<TimeFunction>(value, key, {"t"}, reading, read_signal_file);
        case KeyForm::typed:
            return read_typed(value, key, reading);
        case KeyForm::several:
            read_several(value, key, reading);
            break;
        case KeyForm::object:
            read_members(value, key, reading);
            break;
        case KeyForm::objects:
            read_items(value, key, reading);
            break;
        case KeyForm::plugins:
            if (!json.is_list()) refuse_form(json, key);
            break;
        case KeyForm::plugin:
        case KeyForm::parameters:
        case KeyForm::sweep:
            if (!json.is_object()) refuse_form(json, key);
            break;
        case KeyForm::other:
            break;
    }
    return {};
}

}  // namespace

const Value* Value::find(std::string_view path) const {
    const Value* member = find_member(*this, take_until(path, '.'));
    return member == nullptr || path.empty() ? member : member->find(path);
}

const Place& Value::place_of(std::string_view path) const {
    const Value* member = find(take_until(path, '.'));
    return member == nullptr ? place : member->place_of(path);
}

Value read_value(Json& json, const Key& key, const Place& place, Reading& reading) {
    Value value{.name = key.name, .form = key.form, .place = place, .json = &json};
    value.sound = reading.attempt(place, [&] { value.data = read_data(value, key, reading); });
    if (!value.sound) value.data = {};
    return value;
}

std::string read_type(Json& object, const std::vector<std::string>& types) {
    Json* type = object.find("type");
    if (type == nullptr || !type->is_text()) {
        throw InputError(fmt::format("{} has no type; give an object whose \"type\" is {}",
                                     excerpt(compact_json(object)), listed(types)));
    }
    return type->text = lower_case(trimmed(type->text));
}

void refuse_form(const Json& json, const Key& key) {
    throw InputError(fmt::format("{} is not allowed; give {}", excerpt(compact_json(json)), expectation(key)));
}

}  // namespace gemsem
