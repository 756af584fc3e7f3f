// Numbers and text as one list of doubles, which is what ranks exchange and what a run's record holds.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

class Packer {
public:
    void number(double value) { values_.push_back(value); }
    void complex(Complex value) { values_.insert(values_.end(), {value.real(), value.imag()}); }
    void complex_list(std::span<const Complex> list) {
        number(list.size());
        const auto* parts = reinterpret_cast<const double*>(list.data());
        values_.insert(values_.end(), parts, parts + 2 * list.size());
    }
    void text(std::string_view letters) {
        number(letters.size());
        for (const char letter : letters) number(static_cast<unsigned char>(letter));
    }
    std::span<const double> values() const { return values_; }

private:
    std::vector<double> values_;
};

/// Throws std::out_of_range for values that no Packer made.
class Unpacker {
public:
    explicit Unpacker(std::span<const double> values) : rest_(values) {}

    bool empty() const { return rest_.empty(); }
    double number() {
        if (empty()) throw std::out_of_range("packed values end early");
        const double value = rest_.front();
        rest_ = rest_.subspan(1);
        return value;
    }
    Complex complex() { return {number(), number()}; }
    Index whole(Index largest) {
        const double value = number();
        if (!(value >= 0 && value <= largest)) throw std::out_of_range("a packed number is out of range");
        return static_cast<Index>(value);
    }
    /// The number of items to follow, each of at least `size` values.
    Index count(Index size = 1) { return whole(std::ssize(rest_) / size); }
    std::vector<Complex> complex_list() {
        std::vector<Complex> list(count(2));
        for (Complex& value : list) value = complex();
        return list;
    }
    std::string text() {
        std::string letters(count(), '\0');
        for (char& letter : letters) letter = static_cast<char>(whole(255));
        return letters;
    }

private:
    std::span<const double> rest_;
};

}  // namespace gemsem
