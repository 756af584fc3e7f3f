#include "case/schema.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/reader/key.hpp"
#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

Json list_of(std::vector<Json> items) {
    return {.type = Json::Type::list, .items = std::move(items)};
}

Json list_of_words(const std::vector<std::string>& words) {
    Json list = Json::empty_list();
    for (const std::string& word : words) list.items.push_back(Json::of_text(word));
    return list;
}

Json with(Json object, std::string_view name, Json value) {
    object.set(name, std::move(value));
    return object;
}

Json only(std::string_view name, Json value) {
    return with(Json::empty_object(), name, std::move(value));
}

Json of_type(std::string_view type) {
    return only("type", Json::of_text(type));
}

Json any_of(std::vector<Json> forms) {
    return only("anyOf", list_of(std::move(forms)));
}

Json array_of(Json item) {
    return with(of_type("array"), "items", std::move(item));
}

Json pair_of(Json item) {
    return with(with(array_of(std::move(item)), "minItems", Json::of_number(2)), "maxItems", Json::of_number(2));
}

/// The bounds do not apply to a formula.
Json number_schema(const Key& key) {
    const bool whole = key.form == KeyForm::integer || key.form == KeyForm::counts;
    Json schema = only("type", list_of_words({whole ? "integer" : "number", "string"}));
    const Range& range = key.range;
    if (std::isfinite(range.low)) schema.set(range.open ? "exclusiveMinimum" : "minimum", Json::of_number(range.low));
    if (std::isfinite(range.high)) schema.set(range.open ? "exclusiveMaximum" : "maximum", Json::of_number(range.high));
    return schema;
}

Json reference(std::string_view name) {
    return only("$ref", Json::of_text(fmt::format("#/definitions/{}", replaced(name, " ", "-"))));
}

Json key_schema(const Key& key);

Json object_schema(const Key& object) {
    Json properties = Json::empty_object();
    std::vector<std::string> needed;
    for (const Key& member : object.members) {
        const std::string american = replaced(member.name, "centre", "center");
        properties.set(member.name, key_schema(member));
        properties.set(american, key_schema(member));
        // A position may come under either spelling, or from a layout.
        const bool position = member.form == KeyForm::points || american != member.name;
        if (member.is_required() && !position) needed.emplace_back(member.name);
    }
    Json schema = with(of_type("object"), "properties", std::move(properties));
    if (!needed.empty()) schema.set("required", list_of_words(needed));
    return with(std::move(schema), "additionalProperties", Json::of_flag(false));
}

/// An object whose "type" says which of the key's members it is.
Json typed_schema(const Key& key) {
    std::vector<Json> branches;
    for (const Key& member : key.members) {
        const Json picked = only("properties", only("type", only("const", Json::of_text(member.name))));
        branches.push_back(
            with(only("if", with(picked, "required", list_of_words({"type"}))), "then", key_schema(member)));
    }
    if (branches.empty()) return Json::of_flag(false);
    Json schema = with(of_type("object"), "required", list_of_words({"type"}));
    schema.set("properties", only("type", only("enum", list_of_words(member_names(key)))));
    return with(std::move(schema), "allOf", list_of(std::move(branches)));
}

Json form_schema(const Key& key) {
    switch (key.form) {
        case KeyForm::number:
        case KeyForm::angle:
        case KeyForm::integer:
        case KeyForm::formula:
            return number_schema(key);
        case KeyForm::flag:
            return of_type("boolean");
        case KeyForm::text:
            return of_type("string");
        case KeyForm::choice:
            return only("enum", list_of_words(split_words(key.words)));
        case KeyForm::numbers:
        case KeyForm::angles:
            return any_of(
                {number_schema(key), array_of(number_schema(key)), reference("range"), reference("data-file")});
        case KeyForm::point:
        case KeyForm::interval:
        case KeyForm::counts:
            return pair_of(number_schema(key));
        case KeyForm::points:
            return any_of({array_of(pair_of(number_schema(key))), of_type("string"), reference("data-file")});
        case KeyForm::columns: {
            const Json column = with(only("type", list_of_words({"integer", "string"})), "minimum", Json::of_number(1));
            return any_of({column, array_of(column)});
        }
        case KeyForm::steps:
            return any_of({pair_of(number_schema(key)), pair_of(pair_of(number_schema(key)))});
        case KeyForm::field:
        case KeyForm::signal:
            return any_of({number_schema(key), object_schema(key)});
        case KeyForm::object:
            if (key.words.empty()) return object_schema(key);
            return any_of({object_schema(key), only("enum", list_of_words(split_words(key.words)))});
        case KeyForm::several:
            return any_of({typed_schema(key), array_of(typed_schema(key))});
        case KeyForm::objects:
            return array_of(object_schema(key));
        case KeyForm::typed:
            return typed_schema(key);
        case KeyForm::plugin:
            return only("allOf", list_of({reference(kind_name(key.kind))}));
        case KeyForm::plugins:
            return array_of(reference(kind_name(key.kind)));
        case KeyForm::parameters:
            return with(of_type("object"), "additionalProperties", number_schema(key));
        case KeyForm::sweep:
            return with(of_type("object"), "additionalProperties", form_schema({key.name, KeyForm::numbers}));
        case KeyForm::other:
            break;
    }
    return only("allOf", list_of({reference(key.name)}));
}

Json key_schema(const Key& key) {
    Json schema = form_schema(key);
    if (!key.help.empty()) schema.set("description", Json::of_text(key.help));
    try {
        if (key.has_default()) schema.set("default", parse_json(key.fallback));
    } catch (const SyntaxError&) {
        schema.erase("default");  // a case that uses the plugin reports its faulty default
    }
    return schema;
}

Json plugins_schema(const Registry& registry, PluginKind kind) {
    Key choice{.form = KeyForm::typed};
    for (const LoadedPlugin& plugin : registry.plugins()) {
        if (plugin.descriptor->kind != kind) continue;
        Key& key = choice.members.emplace_back(plugin_key(*plugin.descriptor));
        if (kind == PluginKind::scatterer)
            key.members.push_back({"layout", KeyForm::other, layout_key().help, no_value});
    }
    return typed_schema(choice);
}

std::string default_in_words(const Key& key) {
    if (key.is_required()) return "required";
    return key.has_default() ? std::string(key.fallback) : "optional";
}

}  // namespace

std::string case_schema(const Registry& registry) {
    Json definitions = with(only("range", key_schema(range_key())), "layout", key_schema(layout_key()));
    definitions.set("data-file", key_schema(data_file_key()));
    for (const PluginKind kind : {PluginKind::scatterer, PluginKind::space_quadrature, PluginKind::frequency_quadrature,
                                  PluginKind::root_finder}) {
        definitions.set(replaced(kind_name(kind), " ", "-"), plugins_schema(registry, kind));
    }
    Json schema = only("$schema", Json::of_text("http://json-schema.org/draft-07/schema#"));
    // Editors that follow VS Code's extension of JSON Schema then accept what the reader accepts.
    schema.set("allowComments", Json::of_flag(true));
    schema.set("allowTrailingCommas", Json::of_flag(true));
    Json whole = key_schema(case_key());
    for (Json& member : whole.items) schema.items.push_back(std::move(member));
    return format_json(with(std::move(schema), "definitions", std::move(definitions)));
}

std::string describe_parameters(const Descriptor& descriptor) {
    if (descriptor.parameters.empty()) return "It has no parameters.\n";
    std::size_t width = 0;
    for (const Parameter& parameter : descriptor.parameters) width = std::max(width, parameter.name.size());
    std::string text;
    for (const Parameter& parameter : descriptor.parameters) {
        const Key key = parameter_key(parameter);
        text += fmt::format("  {0:{1}}  {2}\n  {3:{1}}  {4}; {5}{6}\n", key.name, width, key.help, "", expectation(key),
                            key.has_default() ? "default " : "", default_in_words(key));
    }
    return text;
}

std::string parameter_table(const Descriptor& descriptor) {
    std::string text = "| Key | Takes | Default | Meaning |\n|---|---|---|---|\n";
    for (const Parameter& parameter : descriptor.parameters) {
        const Key key = parameter_key(parameter);
        text += fmt::format("| `{0}` | {1} | {2}{3}{2} | {4} |\n", key.name, expectation(key),
                            key.has_default() ? "`" : "", default_in_words(key), replaced(key.help, "|", "\\|"));
    }
    return text;
}

}  // namespace gemsem
