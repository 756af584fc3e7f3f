#pragma once

#include "gemsem/errors.hpp"
#include "methods/runs.hpp"

namespace gemsem::test {

/// The message with which a case is refused, or nothing. `keys` is the case without its outer braces.
inline std::string refusal(const std::string& keys) {
    try {
        parsed_case(keys);
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

/// Keeps the complex fields on the grid: the modes, and then or else the harmonic fields.
class ComplexFields final : public FieldSink {
public:
    std::vector<std::vector<Complex>> fields;

    void mode(Index /*mode*/, Complex /*omega*/, std::span<const Complex> potential) override {
        fields.emplace_back(potential.begin(), potential.end());
    }
    void harmonic(Index /*frequency*/, double /*omega*/, std::span<const Complex> potential) override {
        fields.emplace_back(potential.begin(), potential.end());
    }
};

}  // namespace gemsem::test
