// What the readers of binary formats share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "gemsem/errors.hpp"

namespace gemsem {

/// From at most eight bytes.
inline std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
    std::uint64_t value = 0;
    for (std::size_t n = 0; n < bytes.size(); ++n) {
        value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? n : bytes.size() - 1 - n]);
    }
    return value;
}

[[noreturn]] inline void refuse_cut_off() {
    throw InputError("the file is cut off: it ends before the data that it announces; copy or save it again");
}

/// Removes and returns the first `count` bytes. Throws InputError if there are fewer.
inline std::string_view take_bytes(std::string_view& bytes, std::uint64_t count) {
    if (count > bytes.size()) refuse_cut_off();
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
}

}  // namespace gemsem
