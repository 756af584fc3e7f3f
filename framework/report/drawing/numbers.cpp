#include "report/drawing/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace gemsem::report {
namespace {

const std::string minus = "−";

int decade(double magnitude) {
    return static_cast<int>(std::floor(std::log10(magnitude) + 1e-9));
}

std::string trimmed(std::string text) {
    if (text.find('.') == std::string::npos) return text;
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
    return text;
}

}  // namespace

std::string fixed(double value, int decimals) {
    const std::string digits = fmt::format("{:.{}f}", std::abs(value), std::max(decimals, 0));
    const bool zero = digits.find_first_not_of("0.") == std::string::npos;
    return value < 0 && !zero ? minus + digits : digits;
}

std::string power_of_ten(int exponent) {
    static constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text = exponent < 0 ? "10⁻" : "10";
    for (const char digit : std::to_string(std::abs(exponent))) text += raised.at(digit - '0');
    return text;
}

std::string number(double value, int digits) {
    if (std::isnan(value)) return "–";
    if (std::isinf(value)) return value < 0 ? minus + "∞" : "∞";
    if (value == 0) return "0";
    const std::string scientific = fmt::format("{:.{}e}", std::abs(value), digits - 1);
    const std::size_t mark = scientific.find('e');
    const int exponent = std::stoi(scientific.substr(mark + 1));
    if (-3 <= exponent && exponent < 5) return trimmed(fixed(value, digits - 1 - exponent));
    return (value < 0 ? minus : "") + trimmed(scientific.substr(0, mark)) + "×" + power_of_ten(exponent);
}

std::string number(Complex value, int digits) {
    return fmt::format("{} {} {}i", number(value.real(), digits), value.imag() < 0 ? minus : "+",
                       number(std::abs(value.imag()), digits));
}

std::vector<std::string> distinct_numbers(std::span<const double> values) {
    std::vector<std::string> texts(values.size());
    for (int digits = 4; digits <= 16; ++digits) {
        bool distinct = true;
        for (std::size_t i = 0; i < values.size(); ++i) {
            texts[i] = number(values[i], digits);
            if (i > 0 && texts[i] == texts[i - 1] && values[i] != values[i - 1]) distinct = false;
        }
        if (distinct) break;
    }
    return texts;
}

int common_exponent(double magnitude) {
    const int exponent = magnitude > 0 ? decade(magnitude) : 0;
    return -2 <= exponent && exponent < 4 ? 0 : exponent;
}

ScaledUnit scaled_unit(const std::string& unit, double magnitude) {
    static constexpr std::array prefixes{"p", "n", "µ", "m", "", "k", "M", "G"};
    constexpr int least_prefix = -12;
    const int exponent = common_exponent(magnitude);
    // Acoustics counts short times in milliseconds.
    if (unit == "s" && magnitude >= 1e-3 && magnitude < 1) return {-3, "ms"};
    if (exponent == 0) return {0, unit};
    const int thousands = static_cast<int>(std::floor(exponent / 3.0));
    const int prefix = thousands - least_prefix / 3;
    const bool takes_prefix = !unit.empty() && unit != "dB" && unit.find("²") == std::string::npos;
    if (takes_prefix && prefix >= 0 && prefix < std::ssize(prefixes))
        return {3 * thousands, prefixes.at(prefix) + unit};
    return {exponent, power_of_ten(exponent) + (unit.empty() ? "" : " " + unit)};
}

double round_scale(double peak) {
    if (!std::isnormal(peak)) return 1;
    const double unit = std::pow(10.0, decade(peak));
    for (const double mantissa : {1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0}) {
        if (mantissa * unit >= 0.98 * peak) return mantissa * unit;
    }
    return 10 * unit;
}

}  // namespace gemsem::report
