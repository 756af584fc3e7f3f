#include "gemsem/errors.hpp"
#include "output/field_writer.hpp"
#include "output/names.hpp"
#include "output/stored.hpp"

namespace gemsem {
namespace {

std::vector<Complex> join(const std::vector<double>& real, const std::vector<double>& imag) {
    std::vector<Complex> values(real.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = {real[i], imag.at(i)};
    return values;
}

}  // namespace

StoredFields::StoredFields(const std::filesystem::path& folder) {
    if (!std::filesystem::exists(folder / files::fields)) return;
    file_ = std::make_unique<NetcdfFile>(folder / files::fields, NetcdfFile::Access::read);
    x_ = file_->read_list("x");
    y_ = file_->read_list("y");
    times_ = file_->read_list("time");
    mode_omega_ = join(file_->read_list("mode_omega_real"), file_->read_list("mode_omega_imag"));
    harmonic_omega_ = file_->read_list("omega");
}

StoredFields::~StoredFields() = default;

bool StoredFields::has_snapshots(Method method, FieldQuantity quantity) const {
    return file_ && file_->has(snapshot_variable(method, quantity));
}

std::vector<double> StoredFields::frame(const std::string& variable, Index index) const {
    std::vector<double> values = file_->read_frame(variable, index);
    if (values.size() != x_.size() * y_.size()) {
        throw InputError(variable + " in " + files::fields + " does not fit its grid. Run the case again.");
    }
    return values;
}

std::vector<double> StoredFields::snapshot(Method method, Index time, FieldQuantity quantity) const {
    return frame(snapshot_variable(method, quantity), time);
}

std::vector<Complex> StoredFields::mode(Index mode) const {
    return join(frame("mode_real", mode), frame("mode_imag", mode));
}

std::vector<Complex> StoredFields::harmonic(Index frequency, FieldQuantity quantity) const {
    const std::string stem = harmonic_variable(quantity);
    return join(frame(stem + "_real", frequency), frame(stem + "_imag", frequency));
}

}  // namespace gemsem
