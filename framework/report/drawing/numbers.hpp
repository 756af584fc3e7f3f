// Numbers as a typesetter would print them, in UTF-8.
#pragma once

#include <string>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem::report {

/// To so many significant digits, without trailing zeros: "−0.25", "1.5×10⁻⁶".
std::string number(double value, int digits = 4);
std::string number(Complex value, int digits = 4);
std::string fixed(double value, int decimals);
std::string power_of_ten(int exponent);

/// With as many digits as it takes to tell neighbours apart.
std::vector<std::string> distinct_numbers(std::span<const double> values);

/// The power of ten to take out of numbers of this size; 0 where they read well as they are.
int common_exponent(double magnitude);

struct ScaledUnit {
    int exponent = 0;    ///< the power of ten to take out
    std::string symbol;  ///< what the numbers then count: "ms", or without a unit "10⁻³" or nothing
};

/// With the prefix that suits numbers of this size.
ScaledUnit scaled_unit(const std::string& unit, double magnitude);

/// A round number that is not much above `peak`, and at most 2% below it; 1 if `peak` is zero.
double round_scale(double peak);

}  // namespace gemsem::report
