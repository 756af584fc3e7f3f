// Makes a plugin's object without a case file, for the plugin's own tests.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "gemsem/plugin.hpp"

namespace gemsem {

/// Integers and flags are given as numbers, and a formula as a function.
using GivenValue =
    std::variant<double, std::string, Point, std::vector<double>, std::vector<Point>, std::function<double(double)>>;
using GivenValues = std::map<std::string, GivenValue, std::less<>>;

/// A parameter that is left out takes its declared default; ranges are not checked.
/// Throws std::invalid_argument if a name is not declared, a value is missing or the plugin rejects one.
std::shared_ptr<const Component> create_with(const Descriptor& descriptor, const GivenValues& values = {},
                                             Medium medium = {});

}  // namespace gemsem
