#include "fuzz/readers.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <sstream>

#include "case/case_file.hpp"
#include "case/samples/samples.hpp"
#include "case/tables/csv.hpp"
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

DataTable table_of(std::string_view bytes, const TableRequest& request) {
    return bytes.starts_with("\x93NUMPY") ? table_from_array(parse_npy(bytes), request)
                                          : parse_csv(decode(bytes).text, request);
}

void read_points(std::string_view bytes) {
    DataTable points = table_of(bytes, {{"x", "y"}});
    join_aerofoil_surfaces(points);
    for (const Column& column : points.columns) find_unit(column.heading.unit);
}

void read_radii(std::string_view bytes) {
    table_of(bytes, {{"radius"}});
}

void read_signal(std::string_view bytes) {
    use_signal(table_of(bytes, {{"t", "value"}, "pressure"}));
}

void read_named_channel(std::string_view bytes) {
    use_signal(table_of(bytes, {.names = {"t", "value"}, .chosen = {"CH2"}}));
}

void read_sampled_channel(std::string_view bytes) {
    use_signal(table_of(bytes, {.names = {"t", "value"}, .chosen = {std::size_t{2}}, .sample_rate = 8000}));
}

void read_grid(std::string_view bytes) {
    use_grid(grid_from_table(table_of(bytes, {{"x", "y", "value"}})));
}

void read_matrix(std::string_view bytes) {
    const Array matrix = parse_csv_matrix(decode(bytes).text);
    may_hold_coordinates(matrix);
    if (!matrix.x.empty()) use_grid(grid_from_matrix(matrix));
}

/// Of these formats, only the walk through the headers is ours.
void check_length(std::string_view bytes) {
    std::istringstream stream{std::string(bytes)};
    if (bytes.starts_with("CDF")) return check_classic_netcdf_length(stream);
    if (bytes.starts_with("RIF")) return check_wav_length(bytes);
    if (bytes.starts_with("MATLAB")) return check_mat_length(bytes);
    throw InputError("it is in none of these formats");
}

}  // namespace

bool try_readers(std::string_view bytes) {
    bool taken = false;
    for (const auto read : {read_case, read_points, read_radii, read_signal, read_named_channel, read_sampled_channel,
                            read_grid, read_matrix, check_length}) {
        try {
            read(bytes);
            taken = true;
        } catch (const InputError& error) {
            if (*error.what() == '\0') throw std::logic_error("a refusal without a message");
        }
    }
    return taken;
}

}  // namespace gemsem::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    gemsem::test::try_readers({reinterpret_cast<const char*>(data), size});
    return 0;
}
