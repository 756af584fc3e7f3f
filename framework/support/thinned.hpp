#pragma once

#include <span>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

/// Up to `count` of the values, at even steps, the first and the last among them.
template <class T>
std::vector<T> thinned(std::span<const T> values, Index count) {
    if (std::ssize(values) <= count) return {values.begin(), values.end()};
    std::vector<T> result;
    result.reserve(count);
    for (Index i = 0; i < count; ++i) result.push_back(values[i * (std::ssize(values) - 1) / (count - 1)]);
    return result;
}

}  // namespace gemsem
