// The most that a case may hold. They lie well above real use, and keep a stray file from exhausting the machine.
#pragma once

#include <cstddef>

namespace gemsem::limits {

inline constexpr std::size_t case_bytes = std::size_t{16} << 20;
inline constexpr std::size_t data_bytes = std::size_t{512} << 20;
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t list_length = 1'000'000;  ///< also of all the values in a case file together
inline constexpr std::size_t samples = 5'000'000;
inline constexpr std::size_t array_values = 4 * samples;  ///< of a binary file, over all its columns
inline constexpr double number = 1e100;                   ///< larger ones overflow when the solvers square them
inline constexpr std::size_t formula_length = 10'000;
inline constexpr std::size_t parameters = 1'000;
inline constexpr std::size_t bodies = 50'000;
inline constexpr std::size_t incident_waves = 1'000;
inline constexpr std::size_t sweep_runs = 100'000;
inline constexpr std::size_t grid_points = 100'000'000;

}  // namespace gemsem::limits
