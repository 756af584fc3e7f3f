// The pressure at the probes as WAV files.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "gemsem/results.hpp"

namespace gemsem {

enum class SampleFormat { integer_16, real_32 };

/// The bytes of a file with one channel. Integers hold samples from -1 to 1, and reals any.
std::string encode_wav(std::span<const double> samples, int sample_rate, SampleFormat format);

/// Of evenly spaced times in seconds, to the nearest hertz, for WAV knows no fractions.
int sample_rate_of(std::span<const double> times);

/// "probe-1.wav" for the probe 0, as the figures number them.
std::string sound_file(Index probe);

/// The GEM's pressure, or else the SEM's, in pascals. Empty if the probe lies in a solid.
std::vector<double> probe_sound(const Results& results, Index probe);

void write_sounds(const Results& results, const std::filesystem::path& folder);

}  // namespace gemsem
