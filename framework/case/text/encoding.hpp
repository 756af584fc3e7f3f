// From the bytes of a file to UTF-8 with plain line ends. Faults are InputErrors, to which the caller adds the place.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace gemsem {

struct DecodedText {
    std::string text;
    bool guessed = false;  ///< the bytes were in no Unicode encoding, and were taken for Windows-1252
};

std::string read_bytes(const std::filesystem::path& file, std::size_t limit);

DecodedText decode(std::string_view bytes);

}  // namespace gemsem
