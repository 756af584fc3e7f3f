#include "output/sound.hpp"

#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>

#include "gemsem/assert.hpp"
#include "output/file.hpp"

namespace gemsem {
namespace {

/// A file in memory, as libsndfile's callbacks see it. Its room is taken beforehand, so that they cannot throw.
struct SoundBuffer {
    std::string bytes;
    sf_count_t position = 0;
    sf_count_t end = 0;

    static SoundBuffer& of(void* self) { return *static_cast<SoundBuffer*>(self); }
    static sf_count_t size(void* self) { return of(self).end; }
    static sf_count_t tell(void* self) { return of(self).position; }

    static sf_count_t seek(sf_count_t offset, int whence, void* self) {
        return of(self).position = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? tell(self) : size(self));
    }

    static sf_count_t write(const void* source, sf_count_t count, void* self) {
        SoundBuffer& buffer = of(self);
        if (buffer.position + count > std::ssize(buffer.bytes)) return 0;
        std::copy_n(static_cast<const char*>(source), count, buffer.bytes.begin() + buffer.position);
        buffer.position += count;
        buffer.end = std::max(buffer.end, buffer.position);
        return count;
    }
};

}  // namespace

std::string encode_wav(std::span<const double> samples, int sample_rate, SampleFormat format) {
    constexpr std::size_t header_room = 1024;
    SoundBuffer buffer{std::string(header_room + sizeof(float) * samples.size(), '\0')};
    SF_VIRTUAL_IO callbacks{SoundBuffer::size, SoundBuffer::seek, nullptr, SoundBuffer::write, SoundBuffer::tell};
    SF_INFO info{.samplerate = sample_rate,
                 .channels = 1,
                 .format = SF_FORMAT_WAV | (format == SampleFormat::real_32 ? SF_FORMAT_FLOAT : SF_FORMAT_PCM_16)};
    SNDFILE* sound = sf_open_virtual(&callbacks, SFM_WRITE, &info, &buffer);
    if (sound == nullptr) throw std::runtime_error(fmt::format("cannot encode a sound: {}", sf_strerror(nullptr)));
    // That chunk holds the time of writing, so no two runs would give the same file.
    sf_command(sound, SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    const sf_count_t written = sf_write_double(sound, samples.data(), std::ssize(samples));
    if (sf_close(sound) != 0 || written != std::ssize(samples)) throw std::runtime_error("cannot encode a sound");
    buffer.bytes.resize(buffer.end);
    return std::move(buffer.bytes);
}

int sample_rate_of(std::span<const double> times) {
    GEMSEM_ASSERT(times.size() > 1);
    return static_cast<int>(std::lround(static_cast<double>(times.size() - 1) / (times.back() - times.front())));
}

std::string sound_file(Index probe) {
    return fmt::format("probe-{}.wav", probe + 1);
}

std::vector<double> probe_sound(const Results& results, Index probe) {
    GEMSEM_ASSERT(results.gem || results.sem);
    const RealMatrix& pressure = (results.gem ? results.gem->traces : results.sem->traces).pressure;
    std::vector<double> samples(pressure.columns());
    for (Index t = 0; t < pressure.columns(); ++t) samples[t] = pressure(probe, t);
    if (std::ranges::any_of(samples, [](double value) { return std::isnan(value); })) samples.clear();
    return samples;
}

void write_sounds(const Results& results, const std::filesystem::path& folder) {
    for (Index probe = 0; probe < std::ssize(results.probe_points); ++probe) {
        const std::vector<double> samples = probe_sound(results, probe);
        if (samples.empty()) continue;
        write_file(folder / sound_file(probe),
                   encode_wav(samples, sample_rate_of(results.probe_times), SampleFormat::real_32));
    }
}

}  // namespace gemsem
