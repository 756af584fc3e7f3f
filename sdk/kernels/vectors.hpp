// The vector registers of the level that the kernels are being built for.
#pragma once

#include <cstring>

#include "gemsem/types.hpp"

namespace gemsem {

using TwoDoubles = double __attribute__((vector_size(16)));
using FourDoubles = double __attribute__((vector_size(32)));

#if defined(__AVX512F__)
using WidestVector = double __attribute__((vector_size(64)));
inline constexpr int vector_registers = 32;
#elif defined(__AVX__)
using WidestVector = FourDoubles;
inline constexpr int vector_registers = 16;
#else
using WidestVector = TwoDoubles;
inline constexpr int vector_registers = 16;
#endif

/// How many numbers of a type a vector holds. A plain double serves as a vector of one.
template <class Vector, class Number = double>
inline constexpr Index lanes = sizeof(Vector) / sizeof(Number);  // NOLINT(bugprone-sizeof-expression)

/// From any address.
template <class Vector>
Vector load(const void* from) {
    Vector vector;
    std::memcpy(&vector, from, sizeof vector);
    return vector;
}

template <class Vector>
void store(Vector vector, void* to) {
    std::memcpy(to, &vector, sizeof vector);
}

}  // namespace gemsem
