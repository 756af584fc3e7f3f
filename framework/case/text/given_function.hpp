// A function of the calling program, which stands where a case has a formula.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

struct GivenFunction {
    using Constants = std::map<std::string, double>;

    Index variables = 1;
    std::vector<std::string> constants;  ///< the parameters and layout indices that it wants
    /// Fills a value for each column of `arguments`, which has a row for each variable. Concurrent.
    std::function<void(ConstRealView arguments, const Constants&, std::span<double> values)> evaluate;
};

/// By the text that stands for each in the case, which starts with `given_function_mark`.
using GivenFunctions = std::map<std::string, std::shared_ptr<const GivenFunction>, std::less<>>;

inline constexpr std::string_view given_function_mark = "<function ";

}  // namespace gemsem
