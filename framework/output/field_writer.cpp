#include "output/field_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/frequency.hpp"
#include "output/names.hpp"

namespace gemsem {
namespace {

std::string quantity_name(FieldQuantity quantity) {
    return quantity == FieldQuantity::pressure ? "pressure" : "potential";
}

std::string_view quantity_unit(FieldQuantity quantity) {
    return quantity == FieldQuantity::pressure ? "Pa" : "m2 s-1";
}

}  // namespace

std::string snapshot_variable(Method method, FieldQuantity quantity) {
    return (method == Method::gem ? "gem_" : "sem_") + quantity_name(quantity);
}

std::string harmonic_variable(FieldQuantity quantity) {
    return quantity == FieldQuantity::pressure ? "harmonic_pressure" : "harmonic";
}

FieldWriter::SortedAxis::SortedAxis(std::span<const double> list) : values(list.begin(), list.end()) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    for (const double value : list) places.push_back(std::ranges::lower_bound(values, value) - values.begin());
}

FieldWriter::FieldWriter(const std::filesystem::path& folder, const Case& problem)
    : path_(folder / files::fields),
      title_(problem.title),
      si_units_(problem.si_units),
      omega_(problem.harmonic ? problem.harmonic->omega : std::vector<double>()) {}

NetcdfFile& FieldWriter::file() {
    if (!file_) {
        file_.emplace(path_, NetcdfFile::Access::create);
        file_->set_attribute("", "Conventions", "CF-1.8");
        if (!title_.empty()) file_->set_attribute("", "title", title_);
        file_->set_attribute("", "source", "gemsem " + std::string(program_version()));
        file_->set_attribute("", "comment", "Units are those of the case. The time factor is exp(-i omega t).");
    }
    return *file_;
}

void FieldWriter::set_unit(const std::string& name, std::string_view si_unit) {
    if (si_units_ && !si_unit.empty()) file().set_attribute(name, "units", si_unit);
}

void FieldWriter::add_coordinate(const std::string& name, std::span<const double> values, std::string_view long_name,
                                 std::string_view si_unit) {
    file().add_dimension(name, std::ssize(values));
    file().add_variable(name, {name}, long_name);
    set_unit(name, si_unit);
    if (!values.empty()) file().write(name, 0, values);
}

void FieldWriter::grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) {
    add_coordinate("x", x, "x", "m");
    file().set_attribute("x", "axis", "X");
    add_coordinate("y", y, "y", "m");
    file().set_attribute("y", "axis", "Y");
    if (times.empty()) return;
    times_ = SortedAxis(times);
    add_coordinate("time", times_.values, "time", "s");
    file().set_attribute("time", "axis", "T");
}

void FieldWriter::write_snapshot(Method method, FieldQuantity quantity, Index time, std::span<const double> values) {
    const std::string name = snapshot_variable(method, quantity);
    if (!file().has(name)) {
        file().add_field(name, "time",
                         quantity_name(quantity) + (method == Method::gem ? " by the GEM" : " by the SEM"));
        set_unit(name, quantity_unit(quantity));
    }
    file().write(name, times_.places.at(time), values);
}

void FieldWriter::snapshot(Method method, Index time, std::span<const double> potential) {
    write_snapshot(method, FieldQuantity::potential, time, potential);
}

void FieldWriter::pressure_snapshot(Method method, Index time, std::span<const double> pressure) {
    write_snapshot(method, FieldQuantity::pressure, time, pressure);
}

void FieldWriter::write_complex(const std::string& stem, Index index, std::span<const Complex> values) {
    std::vector<double> part(values.size());
    std::ranges::transform(values, part.begin(), [](Complex z) { return z.real(); });
    file().write(stem + "_real", index, part);
    std::ranges::transform(values, part.begin(), [](Complex z) { return std::isnan(z.real()) ? z.real() : z.imag(); });
    file().write(stem + "_imag", index, part);
}

void FieldWriter::mode(Index mode, Complex omega, std::span<const Complex> potential) {
    if (!file().has("mode")) {
        add_coordinate("mode", {}, "number of the mode", "");
        for (const std::string part : {"real", "imag"}) {
            file().add_variable("mode_omega_" + part, {"mode"}, "resonant angular frequency, " + part + " part");
            set_unit("mode_omega_" + part, "rad s-1");
            file().add_field("mode_" + part, "mode", "normalised mode, " + part + " part");
        }
    }
    const double number = mode;
    file().write("mode", mode, {&number, 1});
    write_complex("mode_omega", mode, {&omega, 1});
    write_complex("mode", mode, potential);
}

void FieldWriter::write_harmonic(FieldQuantity quantity, Index frequency, std::span<const Complex> values) {
    if (!file().has("omega")) {
        add_coordinate("omega", omega_.values, "angular frequency of the harmonic field", "rad s-1");
        std::vector<double> frequencies(omega_.values.size());
        std::ranges::transform(omega_.values, frequencies.begin(), cycles);
        file().add_variable("frequency", {"omega"}, "frequency of the harmonic field");
        set_unit("frequency", "Hz");
        file().write("frequency", 0, frequencies);
    }
    const std::string stem = harmonic_variable(quantity);
    for (const char* part : {"real", "imag"}) {
        const std::string name = fmt::format("{}_{}", stem, part);
        if (file().has(name)) continue;
        file().add_field(name, "omega", fmt::format("total harmonic {}, {} part", quantity_name(quantity), part));
        file().set_attribute(name, "coordinates", "frequency");
        set_unit(name, quantity_unit(quantity));
    }
    write_complex(stem, omega_.places.at(frequency), values);
}

void FieldWriter::harmonic(Index frequency, double /*omega*/, std::span<const Complex> potential) {
    write_harmonic(FieldQuantity::potential, frequency, potential);
}

void FieldWriter::harmonic_pressure(Index frequency, std::span<const Complex> pressure) {
    write_harmonic(FieldQuantity::pressure, frequency, pressure);
}

void FieldWriter::finish(const Results& results) {
    if (results.gem && !results.gem->spectrum.empty()) {
        const SortedAxis nodes(results.gem->spectrum_omega);
        std::vector<double> spectrum(nodes.values.size());
        for (std::size_t n = 0; n < nodes.places.size(); ++n) spectrum[nodes.places[n]] = results.gem->spectrum.at(n);
        add_coordinate("spectrum_omega", nodes.values, "angular frequency at the GEM's nodes", "rad s-1");
        file().add_variable("spectrum", {"spectrum_omega"}, "size of the GEM's spectral amplitudes");
        file().write("spectrum", 0, spectrum);
    }
    if (file_) file_->close();
}

}  // namespace gemsem
