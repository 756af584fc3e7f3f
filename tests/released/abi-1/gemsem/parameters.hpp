// A plugin declares its parameters once. Validation, `gemsem plugins`, the schema and the manual follow from that.
#pragma once

#include <limits>
#include <string_view>

#include "gemsem/types.hpp"

namespace gemsem {

enum class ParameterKind {
    number,
    angle,  ///< a number in radians; a value that looks like degrees gets a hint
    integer,
    flag,
    choice,   ///< one of the words in Parameter::words
    numbers,  ///< one number, a list or a range
    point,    ///< [x, y]
    points,   ///< a list of [x, y], or the name of a CSV file of them
    formula,  ///< a function of the one variable in Parameter::words
};

/// The numbers allowed. For a list it holds for each entry.
struct Range {
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();
    bool open = false;  ///< whether the ends themselves are refused
};
inline constexpr Range positive{.low = 0, .open = true};

/// The fallback of a parameter that may be left out and then has no value.
inline constexpr std::string_view no_value = "null";

struct Parameter {
    std::string_view name;  ///< "material.speed" is the key "speed" of the object "material"
    ParameterKind kind = ParameterKind::number;
    std::string_view help;        ///< one line
    std::string_view fallback{};  ///< the default as JSON text; empty if the parameter is required
    Range range{};
    std::string_view words{};  ///< separated by spaces: the choices, or the formula's variable
};

/// The fluid around the bodies.
struct Medium {
    double speed = 1;
    double density = 1;
};

/// The values that a case gives, already checked against the declaration and with the defaults filled in.
/// It and all that it returns live only during Descriptor::create, and belong to the calling thread.
/// To read a name that is undeclared, of another kind or without a value is an error.
class Arguments {
public:
    /// False only for a parameter whose fallback is `no_value` and that the case leaves out.
    virtual bool has(std::string_view name) const = 0;
    /// For numbers and angles.
    virtual double number(std::string_view name) const = 0;
    virtual Index integer(std::string_view name) const = 0;
    virtual bool flag(std::string_view name) const = 0;
    /// The word as it was declared.
    virtual std::string_view choice(std::string_view name) const = 0;
    virtual std::span<const double> numbers(std::string_view name) const = 0;
    virtual Point point(std::string_view name) const = 0;
    virtual std::span<const Point> points(std::string_view name) const = 0;
    /// The formula's value, which is finite: otherwise the case is refused.
    virtual double formula(std::string_view name, double variable) const = 0;
    virtual Medium medium() const = 0;

    /// Refuses the case, for what a declaration cannot say. Give the cause and the remedy; the host adds the place.
    [[noreturn]] virtual void reject(std::string_view name, std::string_view reason) const = 0;

protected:
    ~Arguments() = default;
};

}  // namespace gemsem
