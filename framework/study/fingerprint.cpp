#include "study/fingerprint.hpp"

#include <dlfcn.h>

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>

#include "output/file.hpp"
#include "output/names.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

std::string digest(std::string_view bytes) {
    std::string digits = to_string(boost::uuids::name_generator_sha1(boost::uuids::uuid{})(bytes.data(), bytes.size()));
    std::erase(digits, '-');
    return digits;
}

/// Builds from changed sources share a version number, but not their bytes.
fs::path host_library() {
    static const char marker = 0;
    Dl_info place{};
    if (dladdr(&marker, &place) == 0 || !fs::is_regular_file(place.dli_fname)) return "/proc/self/exe";
    return place.dli_fname;
}

}  // namespace

const std::string& Fingerprints::of_library(const fs::path& file) {
    const auto known = libraries_.find(file);
    return known != libraries_.end() ? known->second : libraries_.emplace(file, digest(read_file(file))).first->second;
}

std::string Fingerprints::of(const BuiltCase& built, std::string_view place) {
    std::string all = std::string(program_version()) + of_library(host_library()) + digest(place) + built.resolved;
    for (const InputFile& input : built.inputs) all += digest(read_file(input.source));
    for (const LoadedPlugin& plugin : built.plugins) all += of_library(plugin.file);
    return digest(all);
}

}  // namespace gemsem
