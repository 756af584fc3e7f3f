// How much memory there is to be had, in bytes. Where no limit is known, it is infinite.
#pragma once

#include <new>

namespace gemsem {

/// A refusal to ask for more memory than there is. The reason must be a literal.
class OutOfMemory final : public std::bad_alloc {
public:
    explicit OutOfMemory(const char* reason) : reason_(reason) {}
    const char* what() const noexcept override { return reason_; }

private:
    const char* reason_;
};

/// What the processes of this machine, container or batch job can have together.
double available_common_memory();
/// What `ulimit` allows this one.
double process_memory_limit();
/// The lesser of the two.
double available_memory();

}  // namespace gemsem
