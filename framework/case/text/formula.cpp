#include "case/text/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "case/text/formula_syntax.hpp"
#include "case/text/words.hpp"
#include "gemsem/errors.hpp"

namespace gemsem {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

double step(double x) {
    if (std::isnan(x)) return x;
    return x >= 0 ? 1 : 0;
}

double sign(double x) {
    return step(x) - step(-x);
}

/// With the sign of the divisor, so that mod(t, period) is periodic through 0.
double modulo(double x, double divisor) {
    return x - divisor * std::floor(x / divisor);
}

double bessel_j(double order, double x) {
    return order == std::round(order) && std::abs(order) <= 1000 ? jn(static_cast<int>(order), x) : not_a_number;
}

/// Unlike std::min and std::max, it passes on a NaN.
template <class Precedes>
double extreme(const double* values, int count) {
    double best = values[0];
    for (const double value : std::span(values, count)) {
        if (std::isnan(value) || Precedes{}(value, best)) best = value;
    }
    return best;
}

constexpr const char* square_operator = "{square}";

/// muparser squares a bracket by pow(), which takes half of the time of a Gaussian.
std::string with_square_operator(std::string text) {
    for (std::size_t at = text.find(")^2"); at != std::string::npos; at = text.find(")^2", at + 1)) {
        const bool exponent_goes_on = text.find_first_of("0123456789.eE^", at + 3) == at + 3;
        if (!exponent_goes_on) text.replace(at + 1, 2, square_operator);
    }
    return text;
}

template <class... Arguments>
using Functions = std::map<std::string, double (*)(Arguments...)>;

// muparser's own set differs between its releases.
struct Library {
    Functions<double> unary{{"sin", sin},     {"cos", cos},     {"tan", tan},   {"asin", asin},   {"acos", acos},
                            {"atan", atan},   {"sinh", sinh},   {"cosh", cosh}, {"tanh", tanh},   {"asinh", asinh},
                            {"acosh", acosh}, {"atanh", atanh}, {"exp", exp},   {"log", log},     {"ln", log},
                            {"log2", log2},   {"log10", log10}, {"sqrt", sqrt}, {"abs", fabs},    {"erf", erf},
                            {"erfc", erfc},   {"floor", floor}, {"ceil", ceil}, {"round", round}, {"sign", sign},
                            {"step", step}};
    Functions<double, double> binary{
        {"atan2", atan2}, {"hypot", hypot}, {"pow", pow}, {"mod", modulo}, {"besselj", bessel_j}};
    Functions<const double*, int> variadic{{"min", extreme<std::less<>>}, {"max", extreme<std::greater<>>}};
};

const Library& library() {
    static const Library functions;
    return functions;
}

template <class Map>
void append_names(std::vector<std::string>& names, const Map& map) {
    for (const auto& entry : map) names.push_back(entry.first);
}

std::vector<std::string> function_names() {
    std::vector<std::string> names;
    append_names(names, library().unary);
    append_names(names, library().binary);
    append_names(names, library().variadic);
    return names;
}

bool is_function(const std::string& name) {
    return library().unary.contains(name) || library().binary.contains(name) || library().variadic.contains(name);
}

void define_function(mu::Parser& parser, const std::string& name) {
    const auto define_from = [&](const auto& functions) {
        if (functions.contains(name)) parser.DefineFun(name, functions.at(name));
    };
    define_from(library().unary);
    define_from(library().binary);
    define_from(library().variadic);
}

std::string unknown_name(const std::string& name, std::vector<std::string> known, const Scope& scope) {
    if (is_function(name)) return fmt::format("'{0}' is a function; write {0}(...)", name);
    append_names(known, scope.indices);
    append_names(known, scope.parameters);
    known.emplace_back("pi");
    return fmt::format("unknown name '{}'; {}here a formula may use {}; define others in \"parameters\"", excerpt(name),
                       suggestion(name, known), excerpt(listed(known, "and")));
}

std::string unknown_function(const std::string& name, const Scope& scope) {
    if (name == "pi" || scope.parameters.contains(name)) {
        return fmt::format("'{0}' is no function; write {0}*(...)", name);
    }
    return fmt::format("unknown function '{}'; {}there are {}", excerpt(name), suggestion(name, function_names()),
                       listed(function_names(), "and"));
}

/// Null if the text is an ordinary formula.
std::shared_ptr<const GivenFunction> find_given(std::string_view text, Index variables, const Scope& scope) {
    if (!text.starts_with(given_function_mark)) return nullptr;
    const auto found = scope.functions.find(text);
    if (found == scope.functions.end()) {
        throw InputError(
            fmt::format("{} stood for a Python function, which results do not store. Give it again from "
                        "Python, or write a formula",
                        excerpt(text)));
    }
    if (found->second->variables != variables) throw InputError("a function cannot stand here; give a number");
    return found->second;
}

FormulaSource source_of(const GivenFunction& given) {
    return {.names = {given.constants.begin(), given.constants.end()}};
}

}  // namespace

/// A parser serves one thread at a time, so each evaluation borrows one.
class Formula::Program {
public:
    Program(std::string_view text, const std::vector<std::string>& variables, Scope& scope)
        : given_(find_given(text, std::ssize(variables), scope)),
          source_(given_ ? source_of(*given_) : scan_formula(text)),
          variables_(variables) {
        std::string faults;
        const auto note = [&](const std::string& fault) { faults += (faults.empty() ? "" : ". Also: ") + fault; };
        for (const std::string& name : source_.names) {
            if (faults.size() < 500 && !bind(name, scope)) note(unknown_name(name, variables, scope));
        }
        for (const std::string& name : source_.functions) {
            if (faults.size() < 500 && !is_function(name)) note(unknown_function(name, scope));
        }
        if (!faults.empty()) throw InputError(faults);
        if (!given_) idle_.push_back(compile());
        for (const auto& constant : constants_) {
            if (std::isnan(constant.second)) throw InputError("");
        }
    }

    bool is_constant() const { return !given_ && constants_.size() == source_.names.size(); }

    template <class Argument>
    void evaluate(std::span<const Argument> arguments, std::span<double> values) {
        if (given_) {
            // A Point is two doubles.
            const auto* numbers = reinterpret_cast<const double*>(arguments.data());
            const Index rows = given_->variables;
            if (!arguments.empty()) given_->evaluate({numbers, rows, std::ssize(arguments), rows}, constants_, values);
            return;
        }
        std::unique_ptr<Evaluator> evaluator = borrow();
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            evaluator->assign(arguments[i]);
            values[i] = evaluator->parser.Eval();
        }
        const std::lock_guard lock(mutex_);
        idle_.push_back(std::move(evaluator));
    }

private:
    struct Evaluator {
        mu::Parser parser;
        std::array<double, 2> variables{};

        void assign(double value) { variables[0] = value; }
        void assign(Point point) { variables = {point.x, point.y}; }
    };

    bool bind(const std::string& name, Scope& scope) {
        const bool is_variable = std::find(variables_.begin(), variables_.end(), name) != variables_.end();
        if (scope.parameters.contains(name)) {
            if (is_variable || scope.indices.contains(name)) {
                throw InputError(
                    fmt::format("'{}' is both a parameter and a variable here; rename the parameter", name));
            }
            scope.used.insert(name);
            constants_[name] = scope.parameters[name];
        } else if (scope.indices.contains(name)) {
            constants_[name] = scope.indices[name];
        } else if (!is_variable && (name == "pi" || name == "e")) {
            constants_[name] = name == "pi" ? pi : std::numbers::e;
        }
        return is_variable || constants_.contains(name);
    }

    std::unique_ptr<Evaluator> compile() const {
        auto evaluator = std::make_unique<Evaluator>();
        mu::Parser& parser = evaluator->parser;
        try {
            // The optimiser truncates the constant operands of && and ||, and so takes 0.5 for false.
            parser.EnableOptimizer(source_.text.find_first_of("&|") == npos);
            parser.ClearFun();
            for (const std::string& name : source_.functions) define_function(parser, name);
            for (const auto& [name, value] : constants_) parser.DefineConst(name, value);
            for (std::size_t i = 0; i < variables_.size(); ++i) {
                parser.DefineVar(variables_[i], &evaluator->variables.at(i));
            }
            parser.SetExpr(source_.text);
            parser.Eval();
            // Only now, so that a message about the formula quotes what was typed.
            parser.DefinePostfixOprt(square_operator, [](double value) { return value * value; });
            parser.SetExpr(with_square_operator(source_.text));
        } catch (const mu::ParserError& error) {
            const bool comma = error.GetCode() == mu::ecTOO_MANY_PARAMS;
            throw InputError(fmt::format("the formula \"{}\" cannot be read: {}{}", excerpt(source_.text),
                                         excerpt(error.GetMsg()),
                                         comma ? "; a decimal mark is a point, as in 1.5" : ""));
        }
        return evaluator;
    }

    std::unique_ptr<Evaluator> borrow() {
        const std::lock_guard lock(mutex_);
        if (idle_.empty()) return compile();
        std::unique_ptr<Evaluator> evaluator = std::move(idle_.back());
        idle_.pop_back();
        return evaluator;
    }

    std::shared_ptr<const GivenFunction> given_;
    FormulaSource source_;
    std::vector<std::string> variables_;
    std::map<std::string, double> constants_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<Evaluator>> idle_;
};

Formula::Formula(std::string_view text, const std::vector<std::string>& variables, Scope& scope)
    : program_(std::make_shared<Program>(text, variables, scope)) {}

bool Formula::is_constant() const {
    return program_->is_constant();
}

double Formula::operator()(double variable) const {
    double value = 0;
    program_->evaluate<double>({&variable, 1}, {&value, 1});
    return value;
}

void Formula::operator()(std::span<const double> arguments, std::span<double> values) const {
    program_->evaluate(arguments, values);
}

void Formula::operator()(std::span<const Point> arguments, std::span<double> values) const {
    program_->evaluate(arguments, values);
}

}  // namespace gemsem
