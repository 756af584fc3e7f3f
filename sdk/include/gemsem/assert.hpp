// Checks of sizes and preconditions. They are always on, so keep them out of the innermost loops.
#pragma once

#include <stdexcept>
#include <string>

namespace gemsem {

[[noreturn, gnu::cold, gnu::noinline]] inline void fail_assertion(const char* condition, const char* function) {
    throw std::logic_error(std::string("internal error: ") + function + " needs " + condition);
}

}  // namespace gemsem

#define GEMSEM_ASSERT(condition) ((condition) ? void() : ::gemsem::fail_assertion(#condition, __func__))
