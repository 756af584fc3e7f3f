#include "output/field_writer.hpp"

#include "output/names.hpp"

namespace gemsem {

std::string snapshot_variable(Method method) {
    return method == Method::gem ? "gem_potential" : "sem_potential";
}

FieldWriter::FieldWriter(const std::filesystem::path& folder, std::string title)
    : path_(folder / files::fields), title_(std::move(title)) {}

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

void FieldWriter::add_coordinate(const std::string& name, std::span<const double> values, std::string_view long_name) {
    file().add_dimension(name, std::ssize(values));
    file().add_variable(name, {name}, long_name);
    if (!values.empty()) file().write(name, 0, values);
}

void FieldWriter::grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) {
    add_coordinate("x", x, "x");
    file().set_attribute("x", "axis", "X");
    add_coordinate("y", y, "y");
    file().set_attribute("y", "axis", "Y");
    if (times.empty()) return;
    add_coordinate("time", times, "time");
    file().set_attribute("time", "axis", "T");
}

void FieldWriter::snapshot(Method method, Index time, std::span<const double> potential) {
    const std::string name = snapshot_variable(method);
    if (!file().has(name)) {
        file().add_field(name, "time", method == Method::gem ? "potential by the GEM" : "potential by the SEM");
    }
    file().write(name, time, potential);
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
        add_coordinate("mode", {}, "number of the mode");
        for (const std::string part : {"real", "imag"}) {
            file().add_variable("mode_omega_" + part, {"mode"}, "resonant angular frequency, " + part + " part");
            file().add_field("mode_" + part, "mode", "normalised mode, " + part + " part");
        }
    }
    const double number = mode;
    file().write("mode", mode, {&number, 1});
    write_complex("mode_omega", mode, {&omega, 1});
    write_complex("mode", mode, potential);
}

void FieldWriter::harmonic(Index frequency, double omega, std::span<const Complex> potential) {
    if (!file().has("omega")) {
        add_coordinate("omega", {}, "angular frequency of the harmonic field");
        for (const std::string part : {"real", "imag"}) {
            file().add_field("harmonic_" + part, "omega", "total harmonic potential, " + part + " part");
        }
    }
    file().write("omega", frequency, {&omega, 1});
    write_complex("harmonic", frequency, potential);
}

void FieldWriter::finish(const Results& results) {
    if (results.gem && !results.gem->spectrum.empty()) {
        add_coordinate("spectrum_omega", results.gem->spectrum_omega, "angular frequency at the GEM's nodes");
        file().add_variable("spectrum", {"spectrum_omega"}, "size of the GEM's spectral amplitudes");
        file().write("spectrum", 0, results.gem->spectrum);
    }
    if (file_) file_->close();
}

}  // namespace gemsem
