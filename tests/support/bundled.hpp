// Makes the objects of the real, built plugins without a case file.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "gemsem/plugin.hpp"

namespace gemsem::test {

/// Integers and flags are given as numbers. A parameter that is left out takes its declared default.
using Value =
    std::variant<double, std::string, Point, std::vector<double>, std::vector<Point>, std::function<double(double)>>;
using Values = std::map<std::string, Value, std::less<>>;

/// Throws std::invalid_argument if the plugin rejects the values.
std::shared_ptr<const Component> make_component(const std::string& type, const Values& values, Medium medium);

template <class Interface>
std::shared_ptr<const Interface> bundled(const std::string& type, const Values& values = {}, Medium medium = {}) {
    return std::static_pointer_cast<const Interface>(make_component(type, values, medium));
}

}  // namespace gemsem::test
