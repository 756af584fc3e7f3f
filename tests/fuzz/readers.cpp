#include "fuzz/readers.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <sstream>

#include "case/case_file.hpp"
#include "case/samples/samples.hpp"
#include "case/tables/data_file.hpp"
#include "case/tables/netcdf.hpp"
#include "case/text/encoding.hpp"
#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem::test {
namespace {

constexpr const char* seeds = GEMSEM_SOURCE_DIR "/tests/fuzz/seeds";

const Registry& registry() {
    static const Registry loaded(plugin_folders(std::vector<std::filesystem::path>{GEMSEM_FUZZ_PLUGINS}));
    return loaded;
}

/// A made-up case may read the files among the seeds, and no others.
bool leaves_seeds(const Json& json) {
    return json.text.starts_with('/') || json.text.starts_with('\\') || json.text.find("..") != std::string::npos ||
           std::any_of(json.items.begin(), json.items.end(), leaves_seeds);
}

/// Whatever is accepted must resolve to a case that is accepted too, and that resolves to itself.
void check_resolved(const std::string& resolved) {
    try {
        if (CaseFile::parse(resolved, seeds).build(registry()).resolved == resolved) return;
    } catch (const InputError& error) {
        throw std::logic_error(std::string("the resolved case is refused: ") + error.what());
    }
    throw std::logic_error("the resolved case resolves to another one: " + resolved);
}

void read_case(std::string_view bytes) {
    const std::string_view setting = bytes.starts_with("--set ") ? take_until(bytes, '\n').substr(6) : "";
    if (setting.find_first_of("/\\") != std::string_view::npos || leaves_seeds(parse_json(decode(bytes).text))) {
        throw InputError("it may name another file");
    }
    CaseFile file = CaseFile::parse(bytes, seeds);
    if (!setting.empty()) file.set(setting);
    file.sweep();
    check_resolved(file.build(registry()).resolved);
}

void use_signal(const DataTable& table) {
    const SignalSamples signal = signal_from_table(table);
    std::array<double, 3> values{};
    signal(std::array{signal.t.front(), 0.5, signal.t.back()}, values);
    signal.interpolation_error();
}

void use_grid(const GridSamples& grid) {
    std::array<double, 2> values{};
    grid(std::array{Point{grid.x.front(), grid.y.back()}, Point{0.5, 0.5}}, values);
    grid.interpolation_error();
}

/// The bytes as a file, for as long as this lives.
class ScratchFile {
public:
    explicit ScratchFile(std::string_view bytes)
        : path(std::filesystem::temp_directory_path() / ("gemsem-fuzz-" + std::to_string(getpid()))) {
        if (!(std::ofstream(path, std::ios::binary) << bytes))
            throw std::runtime_error("cannot write " + path.string());
    }
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile() { unlink(path.c_str()); }

    std::filesystem::path path;
};

/// With each key that takes a file, so that units are converted and matrices placed.
void read_through_case(const std::filesystem::path& file) {
    const std::string text = replaced(R"({"medium": "air", "gem": {}, "domain": {"x": [0, 1], "y": [0, 1]},
        "initial": {"pressure": {"file": "@"}}, "probes": {"points": "@", "times": {"file": "@"}},
        "incident": {"type": "plane-wave", "pressure": {"file": "@", "variable": "a"}}})",
                                      "@", file.filename().string());
    CaseFile::parse(text, file.parent_path()).build(registry());
}

void read_points(const std::filesystem::path& file) {
    DataTable points = DataFile(file, {{"x", "y"}}).table();
    join_aerofoil_surfaces(points);
}

void read_matrix(const std::filesystem::path& file) {
    const Array matrix = DataFile(file, {{"x", "y", "value"}}).matrix();
    may_hold_coordinates(matrix);
    if (!matrix.x.empty()) use_grid(grid_from_matrix(matrix));
}

std::vector<TableRequest> signal_requests() {
    return {{{"t", "value"}, "pressure"},
            {.names = {"t", "value"}, .chosen = {"CH2"}},
            {.names = {"t", "value"}, .sample_rate = 8000},
            {.names = {"t", "value"}, .chosen = {std::size_t{2}}, .sample_rate = 8000}};
}

/// Of netCDF, only the walk through the header is ours.
void check_netcdf(std::string_view bytes) {
    std::istringstream stream{std::string(bytes)};
    check_classic_netcdf_length(stream);
}

}  // namespace

bool try_readers(std::string_view bytes) {
    bool taken = false;
    const auto attempt = [&](const auto& read) {
        try {
            read();
            taken = true;
        } catch (const InputError& error) {
            if (*error.what() == '\0') throw std::logic_error("a refusal without a message");
        }
    };
    attempt([&] { read_case(bytes); });
    if (bytes.starts_with("CDF")) attempt([&] { check_netcdf(bytes); });

    const ScratchFile scratch(bytes);
    const std::filesystem::path& file = scratch.path;
    if (data_format(file) == DataFormat::netcdf) return taken;
    attempt([&] { read_through_case(file); });
    attempt([&] { read_points(file); });
    attempt([&] { DataFile(file, {{"radius"}}).table(); });
    attempt([&] { use_grid(grid_from_table(DataFile(file, {{"x", "y", "value"}}).table())); });
    attempt([&] { read_matrix(file); });
    for (const TableRequest& request : signal_requests()) attempt([&] { use_signal(DataFile(file, request).table()); });
    return taken;
}

}  // namespace gemsem::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    gemsem::test::try_readers({reinterpret_cast<const char*>(data), size});
    return 0;
}
