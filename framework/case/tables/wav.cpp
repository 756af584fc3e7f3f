// WAV files, through libsndfile.
#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>
#include <memory>

#include "case/tables/array.hpp"
#include "case/tables/bytes.hpp"

namespace gemsem {
namespace {

/// The bytes of a file, as libsndfile's callbacks see them.
struct SoundBytes {
    std::string_view bytes;
    sf_count_t position = 0;

    static SoundBytes& of(void* self) { return *static_cast<SoundBytes*>(self); }
    static sf_count_t size(void* self) { return std::ssize(of(self).bytes); }
    static sf_count_t tell(void* self) { return of(self).position; }

    static sf_count_t seek(sf_count_t offset, int whence, void* self) {
        const sf_count_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? tell(self) : size(self);
        of(self).position = origin + std::clamp(offset, -origin, size(self) - origin);
        return tell(self);
    }

    static sf_count_t read(void* target, sf_count_t count, void* self) {
        const auto copied = static_cast<sf_count_t>(of(self).bytes.copy(static_cast<char*>(target), count, tell(self)));
        of(self).position += copied;
        return copied;
    }
};

}  // namespace

// After a header of 12 bytes come chunks, each with a name and a size, and padded to an even length.
void check_wav_length(std::string_view bytes) {
    constexpr std::uint64_t unknown_size = 0xffffffff;  // of a stream that could not go back to write it
    const bool big_endian = take_bytes(bytes, 12).starts_with("RIFX");
    while (true) {
        const std::string_view name = take_bytes(bytes, 4);
        const std::uint64_t size = unsigned_from(take_bytes(bytes, 4), big_endian);
        if (name == "data" && (size == unknown_size || size <= bytes.size())) return;
        take_bytes(bytes, size + size % 2);
    }
}

Array read_wav(std::string_view bytes) {
    check_wav_length(bytes);
    SoundBytes source{bytes};
    SF_VIRTUAL_IO callbacks{SoundBytes::size, SoundBytes::seek, SoundBytes::read, nullptr, SoundBytes::tell};
    SF_INFO info{};
    const auto close = [](SNDFILE* open) { sf_close(open); };
    const std::unique_ptr<SNDFILE, decltype(close)> sound(sf_open_virtual(&callbacks, SFM_READ, &info, &source), close);
    if (!sound) throw InputError(fmt::format("cannot be read as WAV ({})", sf_strerror(nullptr)));
    check_array_size(static_cast<double>(info.frames), info.channels);

    Array array{.rows = static_cast<std::size_t>(info.frames),
                .columns = static_cast<std::size_t>(info.channels),
                .sample_rate = info.samplerate};
    for (int channel = 1; channel <= info.channels; ++channel) {
        const std::string name = info.channels != 2 ? fmt::format("channel {}", channel)
                                 : channel == 1     ? "left"
                                                    : "right";
        array.headings.push_back(parse_heading(name));
    }
    array.values.resize(array.rows * array.columns);
    if (sf_readf_double(sound.get(), array.values.data(), info.frames) != info.frames) refuse_cut_off();
    return array;
}

}  // namespace gemsem
