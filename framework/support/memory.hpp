// How much memory there is to be had, in bytes. Where no limit is known, it is infinite.
#pragma once

namespace gemsem {

/// What the processes of this machine, container or batch job can have together.
double available_common_memory();
/// What `ulimit` allows this one.
double process_memory_limit();
/// The lesser of the two.
double available_memory();

}  // namespace gemsem
