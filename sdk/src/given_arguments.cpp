#include "gemsem/given_arguments.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "gemsem/parameter_names.hpp"

namespace gemsem {
namespace {

/// Reads a default that is a word or holds plain numbers. Formulas need the host's parser.
GivenValue read_default(const Parameter& parameter) {
    std::string text(parameter.fallback);
    if (parameter.kind == ParameterKind::choice) return text.substr(1, text.size() - 2);
    if (parameter.kind == ParameterKind::flag) return text == "true" ? 1.0 : 0.0;

    std::ranges::replace_if(
        text, [](char c) { return c == '[' || c == ']' || c == ','; }, ' ');
    std::istringstream stream(text);
    std::vector<double> numbers;
    for (double number = 0; stream >> number;) numbers.push_back(number);
    std::vector<Point> points(numbers.size() / 2);
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = {numbers[2 * i], numbers[2 * i + 1]};
    if (stream.eof() && parameter.kind != ParameterKind::formula) {
        if (parameter.kind == ParameterKind::numbers) return numbers;
        if (parameter.kind == ParameterKind::points) return points;
        if (numbers.size() == 2) return points[0];
        if (numbers.size() == 1) return numbers[0];
    }
    throw std::invalid_argument(std::string(parameter.name) + ": only a case can read its default; give a value");
}

class GivenArguments final : public Arguments {
public:
    GivenArguments(const Descriptor& descriptor, GivenValues values, Medium medium)
        : values_(std::move(values)), medium_(medium) {
        for (const auto& [name, value] : values_) {
            if (!declares(descriptor.parameters, name)) {
                throw std::invalid_argument(name + ": the plugin declares no such parameter");
            }
        }
        for (const Parameter& parameter : descriptor.parameters) {
            const std::string_view text = parameter.fallback;
            if (text.empty() || text == no_value || values_.contains(parameter.name)) continue;
            add_default(parameter);
        }
    }

    bool has(std::string_view name) const override {
        return std::ranges::any_of(values_, [&](const auto& value) { return is_within(value.first, name); });
    }
    double number(std::string_view name) const override { return get<double>(name); }
    Index integer(std::string_view name) const override { return std::lround(number(name)); }
    bool flag(std::string_view name) const override { return number(name) != 0; }
    std::string_view choice(std::string_view name) const override { return get<std::string>(name); }
    std::span<const double> numbers(std::string_view name) const override { return get<std::vector<double>>(name); }
    Point point(std::string_view name) const override { return get<Point>(name); }
    std::span<const Point> points(std::string_view name) const override { return get<std::vector<Point>>(name); }
    double formula(std::string_view name, double variable) const override {
        return get<std::function<double(double)>>(name)(variable);
    }
    Medium medium() const override { return medium_; }
    [[noreturn]] void reject(std::string_view name, std::string_view reason) const override {
        throw std::invalid_argument(std::string(name) + ": " + std::string(reason));
    }

private:
    /// A member of a list's objects takes its default in each object that is given.
    void add_default(const Parameter& parameter) {
        const std::size_t brackets = parameter.name.find("[].");
        if (brackets == std::string_view::npos) {
            values_.emplace(parameter.name, read_default(parameter));
            return;
        }
        const std::string_view list = parameter.name.substr(0, brackets);
        for (Index i = 0; has(item_name(list, i)); ++i) {
            values_.emplace(item_name(list, i).append(parameter.name.substr(brackets + 2)), read_default(parameter));
        }
    }

    template <class T>
    const T& get(std::string_view name) const {
        const auto found = values_.find(name);
        if (found == values_.end()) reject(name, "it has no value; give one");
        if (!std::holds_alternative<T>(found->second)) reject(name, "the value is not of the declared kind");
        return std::get<T>(found->second);
    }

    GivenValues values_;
    Medium medium_;
};

}  // namespace

std::shared_ptr<const Component> create_with(const Descriptor& descriptor, const GivenValues& values, Medium medium) {
    return std::shared_ptr<const Component>(descriptor.create(GivenArguments(descriptor, values, medium)));
}

}  // namespace gemsem
