#include "case/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <optional>

#include "case/text/words.hpp"
#include "gemsem/errors.hpp"

namespace gemsem {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to = "UTF-8") {
    iconv_t converter = iconv_open(to, from);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
    std::string text(4 * bytes.size(), '\0');
    char* input = const_cast<char*>(bytes.data());
    char* output = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    iconv(converter, &input, &unread, &output, &room);
    iconv_close(converter);
    if (unread > 0) return std::nullopt;
    text.resize(text.size() - room);
    return text;
}

/// From a byte-order mark, or from the zeros that the first ASCII character has. Null for single bytes.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.size() < 2) return nullptr;
    if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
    if (bytes.substr(2).starts_with("\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return "UTF-16BE";
    if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return "UTF-16LE";
    return nullptr;
}

[[noreturn]] void refuse_binary() {
    throw InputError("this is not a text file; save it as plain text in UTF-8");
}

DecodedText to_utf8(std::string_view bytes) {
    if (const char* encoding = wide_encoding(bytes)) {
        if (auto text = convert(bytes, encoding)) return {std::move(*text)};
        refuse_binary();
    }
    const bool ascii = std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; });
    if (ascii || convert(bytes, "UTF-8", "UTF-16LE")) return {std::string(bytes)};
    if (bytes.starts_with("\ufeff")) bytes.remove_prefix(3);
    for (const char* encoding : {"WINDOWS-1252", "ISO-8859-1"}) {
        if (auto text = convert(bytes, encoding)) return {std::move(*text), true};
    }
    refuse_binary();
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t limit) {
    const auto refuse_size = [&] {
        throw InputError(fmt::format("the file is over the limit of {} MiB", limit >> 20));
    };
    const auto refuse_access = [] {
        throw InputError(fmt::format("cannot be read ({})", std::generic_category().message(errno)));
    };
    std::error_code unknown;  // as for a pipe
    if (const auto size = std::filesystem::file_size(file, unknown); !unknown && size > limit) refuse_size();

    const auto close = [](std::FILE* open) { std::fclose(open); };
    const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
    if (!stream) refuse_access();
    std::string bytes;
    std::array<char, 1 << 16> buffer;
    while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), stream.get())) {
        bytes.append(buffer.data(), count);
        if (bytes.size() > limit) refuse_size();
    }
    if (std::ferror(stream.get()) != 0) refuse_access();
    return bytes;
}

DecodedText decode(std::string_view bytes) {
    DecodedText decoded = to_utf8(bytes);
    std::string& text = decoded.text;
    if (text.starts_with("\ufeff")) text.erase(0, 3);
    if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS
    if (text.find('\0') != npos) refuse_binary();
    if (text.find('\r') != npos) text = replaced(replaced(text, "\r\n", "\n"), "\r", "\n");
    return decoded;
}

}  // namespace gemsem
