// Marks a function with a hot loop of its own. It is then built for each vector width, and the loader picks one.
#pragma once

#include <cstddef>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define GEMSEM_VECTOR_CLONES __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define GEMSEM_VECTOR_CLONES
#endif

// Stands before a loop whose steps touch different memory. Unlike `omp simd`, it lets the body hold small structs.
#if defined(__clang__)
#define GEMSEM_INDEPENDENT_STEPS _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define GEMSEM_INDEPENDENT_STEPS _Pragma("GCC ivdep")
#else
#define GEMSEM_INDEPENDENT_STEPS
#endif
