#include "support/bundled.hpp"

#include <dlfcn.h>

#include <stdexcept>

namespace gemsem::test {
namespace {

class GivenArguments final : public Arguments {
public:
    GivenArguments(const Descriptor& descriptor, Values values, Medium medium)
        : values_(std::move(values)), medium_(medium) {
        for (const Parameter& parameter : descriptor.parameters) {
            const std::string text(parameter.fallback);
            if (!text.empty() && text != no_value) values_.emplace(parameter.name, parse(parameter.kind, text));
        }
    }

    bool has(std::string_view name) const override { return values_.contains(name); }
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
    static Value parse(ParameterKind kind, const std::string& text) {
        if (kind == ParameterKind::choice) return text.substr(1, text.size() - 2);
        if (kind == ParameterKind::flag) return text == "true" ? 1.0 : 0.0;
        if (kind == ParameterKind::point) {
            return Point{std::stod(text.substr(1)), std::stod(text.substr(text.find(',') + 1))};
        }
        return std::stod(text);
    }

    template <class T>
    const T& get(std::string_view name) const {
        return std::get<T>(values_.at(std::string(name)));
    }

    Values values_;
    Medium medium_;
};

}  // namespace

std::shared_ptr<const Component> make_component(const std::string& type, const Values& values, Medium medium) {
    const std::string file = GEMSEM_BUILD_DIR "/lib/gemsem/plugins/" + type + ".so";
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw std::runtime_error(dlerror());
    const auto& descriptor = *static_cast<const Descriptor*>(dlsym(library, "gemsem_plugin"));
    return std::shared_ptr<const Component>(descriptor.create(GivenArguments(descriptor, values, medium)));
}

}  // namespace gemsem::test
