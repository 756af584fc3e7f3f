// Writes fields.nc as the frames arrive. `StoredFields` reads it.
#pragma once

#include <optional>

#include "gemsem/results.hpp"
#include "output/netcdf_file.hpp"

namespace gemsem {

/// The file is made only if something is written to it.
class FieldWriter final : public FieldSink {
public:
    FieldWriter(const std::filesystem::path& folder, std::string title);

    void grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) override;
    void snapshot(Method method, Index time, std::span<const double> potential) override;
    void mode(Index mode, Complex omega, std::span<const Complex> potential) override;
    void harmonic(Index frequency, double omega, std::span<const Complex> potential) override;

    /// Adds the GEM's spectrum and closes the file.
    void finish(const Results& results);

private:
    NetcdfFile& file();
    void add_coordinate(const std::string& name, std::span<const double> values, std::string_view long_name);
    void write_complex(const std::string& stem, Index index, std::span<const Complex> values);

    std::filesystem::path path_;
    std::string title_;
    std::optional<NetcdfFile> file_;
};

std::string snapshot_variable(Method method);

}  // namespace gemsem
