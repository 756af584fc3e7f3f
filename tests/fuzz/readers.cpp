#include "fuzz/readers.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "case/case_file.hpp"
#include "case/samples/samples.hpp"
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

void read_points(std::string_view bytes) {
    parse_csv(decode(bytes).text, {"x", "y"});
}

void read_signal(std::string_view bytes) {
    const SignalSamples signal = signal_from_table(parse_csv(decode(bytes).text, {"t", "value"}));
    std::array<double, 3> values{};
    signal(std::array{signal.t.front(), 0.5, signal.t.back()}, values);
    signal.interpolation_error();
}

void read_grid(std::string_view bytes) {
    const GridSamples grid = grid_from_table(parse_csv(decode(bytes).text, {"x", "y", "value"}));
    std::array<double, 2> values{};
    grid(std::array{Point{grid.x.front(), grid.y.back()}, Point{0.5, 0.5}}, values);
    grid.interpolation_error();
}

}  // namespace

bool try_readers(std::string_view bytes) {
    bool taken = false;
    for (const auto read : {read_case, read_points, read_signal, read_grid}) {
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
