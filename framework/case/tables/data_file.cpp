#include "case/tables/data_file.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>

#include "case/limits.hpp"
#include "case/tables/csv.hpp"
#include "case/text/encoding.hpp"

namespace gemsem {
namespace {

using namespace std::string_view_literals;

/// What users are most likely to bring that is not read.
std::string_view foreign_format(std::string_view bytes) {
    constexpr auto signatures = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"PK\3\4", "a zip archive, such as .xlsx, .ods or .npz"},
        {"\xd0\xcf\x11\xe0", "an Office file, such as .xls"},
        {"\x1f\x8b", "compressed with gzip"},
        {"fLaC", "FLAC audio"},
        {"OggS", "Ogg audio"},
        {"ID3\3", "MP3 audio"},
        {"ID3\4", "MP3 audio"},
        {"FORM\0"sv, "AIFF audio"},
        {"RF64", "RF64 audio"},
        {"TDSm", "a TDMS file"},
        {"\x89PNG", "a PNG image"},
        {"\xff\xd8\xff", "a JPEG image"},
        {"%PDF", "a PDF document"},
    });
    for (const auto& [signature, name] : signatures) {
        if (bytes.starts_with(signature)) return name;
    }
    return "";
}

[[noreturn]] void refuse_format(std::string_view what) {
    throw InputError(
        fmt::format("this is not a text file but {}. The formats that are read are text tables such as CSV, "
                    "WAV, NumPy's .npy, MATLAB's .mat from version 5 on, and netCDF for initial data",
                    what));
}

std::string text_of(std::string_view bytes) {
    if (const std::string_view format = foreign_format(bytes); !format.empty()) refuse_format(format);
    try {
        return decode(bytes).text;
    } catch (const InputError&) {
        refuse_format("a binary one of an unknown kind");
    }
}

}  // namespace

DataFormat data_format(const std::filesystem::path& file) {
    std::array<char, 12> buffer{};
    std::ifstream stream(file, std::ios::binary);
    stream.read(buffer.data(), buffer.size());
    const std::string_view start(buffer.data(), stream.gcount());
    const std::string_view tag = start.substr(0, 4);
    if (tag == "\x89HDF" || tag == "CDF\1" || tag == "CDF\2" || tag == "CDF\5") return DataFormat::netcdf;
    if ((tag == "RIFF" || tag == "RIFX") && start.ends_with("WAVE")) return DataFormat::wav;
    if (start.starts_with("\x93NUMPY")) return DataFormat::npy;
    if (start.starts_with("MATLAB 5.0 M") || start.starts_with("MATLAB 7.3 M")) return DataFormat::mat;
    return DataFormat::text;
}

DataFile::DataFile(const std::filesystem::path& file, TableRequest request) : request_(std::move(request)) {
    const DataFormat format = data_format(file);
    if (format == DataFormat::netcdf) {
        throw InputError("netCDF and HDF5 are read only for initial data; save this as CSV, .npy or .mat");
    }
    if (format != DataFormat::mat && !request_.variable.empty()) {
        throw InputError(R"(this is no netCDF or MATLAB file; remove "variable", or give "columns")");
    }
    if (format == DataFormat::wav && !request_.is_signal()) throw InputError("a WAV file can only be a signal");
    const std::string bytes = read_bytes(file, limits::data_bytes);
    if (format == DataFormat::wav) array_ = read_wav(bytes);
    if (format == DataFormat::npy) array_ = parse_npy(bytes);
    if (format == DataFormat::mat) array_ = read_mat(file, bytes, request_);
    if (format == DataFormat::text) text_ = text_of(bytes);
}

DataTable DataFile::table() const {
    return text_ ? parse_csv(*text_, request_) : table_from_array(array_, request_);
}

Array DataFile::matrix() const {
    return text_ ? parse_csv_matrix(*text_) : array_;
}

}  // namespace gemsem
