#include "study/run_record.hpp"

#include <cstring>

#include "output/file.hpp"
#include "output/result_folder.hpp"
#include "support/packing.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

constexpr const char* record_name = ".gemsem-run";

void pack(const Resonance& resonance, Packer& packer) {
    packer.complex(resonance.omega);
    packer.number(resonance.multiplicity);
    packer.number(resonance.residual);
    packer.number(resonance.signature.rows());
    packer.number(resonance.signature.columns());
    for (const Complex value : resonance.signature.values()) packer.complex(value);
}

Resonance unpack_resonance(Unpacker& packed) {
    Resonance resonance{packed.complex(), static_cast<int>(packed.whole(1 << 20)), packed.number()};
    const Index rows = packed.count();
    resonance.signature.reset(rows, rows > 0 ? packed.count(rows) : packed.whole(resonance.multiplicity));
    for (Complex& value : resonance.signature.values()) value = packed.complex();
    return resonance;
}

RunRecord unpack(Unpacker packed) {
    RunRecord record{packed.text(), packed.text(), packed.number() != 0, packed.number() != 0};
    for (Index left = packed.count(); left > 0; --left) record.headline.push_back({packed.text(), packed.text()});
    for (Index left = packed.count(); left > 0; --left) record.warnings.push_back({packed.text(), packed.text()});
    for (Index left = packed.count(); left > 0; --left) record.resonances.push_back(unpack_resonance(packed));
    return record;
}

}  // namespace

void write_record(const RunRecord& record, const fs::path& folder) {
    Packer packer;
    const auto pack_pairs = [&](const auto& list) {
        packer.number(list.size());
        for (const auto& [first, second] : list) {
            packer.text(first);
            packer.text(second);
        }
    };
    packer.text(record.folder);
    packer.text(record.fingerprint);
    packer.number(record.converged);
    packer.number(record.falls_short);
    pack_pairs(record.headline);
    pack_pairs(record.warnings);
    packer.number(record.resonances.size());
    for (const Resonance& resonance : record.resonances) pack(resonance, packer);
    const std::span values = packer.values();
    write_file(folder / record_name, {reinterpret_cast<const char*>(values.data()), values.size_bytes()});
}

std::optional<RunRecord> read_record(const fs::path& folder) {
    std::error_code unreadable;
    if (!fs::is_regular_file(folder / record_name, unreadable)) return std::nullopt;
    const std::string bytes = read_file(folder / record_name);
    std::vector<double> values(bytes.size() / sizeof(double));
    if (values.empty()) return std::nullopt;
    std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
    try {
        RunRecord record = unpack(Unpacker(values));
        if (record.folder != folder.filename()) return std::nullopt;
        return record;
    } catch (const std::out_of_range&) {
        return std::nullopt;
    }
}

void discard_runs(const fs::path& folder, const std::set<std::string>& kept) {
    std::vector<fs::path> stale;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        if (entry.is_symlink() || kept.contains(entry.path().filename())) continue;
        if (read_record(entry.path())) stale.push_back(entry.path());
    }
    for (const fs::path& run : stale) ResultFolder::discard(run);
}

}  // namespace gemsem
