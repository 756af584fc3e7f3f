// Formulas, compiled. Faults are InputErrors, to which the caller adds the place.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "case/text/given_function.hpp"

namespace gemsem {

/// The named numbers that a formula may use, and the functions that may stand for one.
struct Scope {
    /// One that has a mistake of its own is NaN. A formula that uses it throws an InputError without a message.
    std::map<std::string, double, std::less<>> parameters;
    std::map<std::string, double, std::less<>> indices;  ///< of the copy in a layout
    std::set<std::string, std::less<>> used;             ///< the parameters that formulas have named so far
    GivenFunctions functions;
};

/// Concurrent, and cheap to copy.
class Formula {
public:
    /// There are at most two variables.
    Formula(std::string_view text, const std::vector<std::string>& variables, Scope& scope);

    /// Whether it names none of its variables.
    bool is_constant() const;
    double operator()(double variable = 0) const;
    void operator()(std::span<const double> arguments, std::span<double> values) const;
    void operator()(std::span<const Point> arguments, std::span<double> values) const;

private:
    class Program;
    std::shared_ptr<Program> program_;
};

}  // namespace gemsem
