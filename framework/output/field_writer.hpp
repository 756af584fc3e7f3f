// Writes fields.nc as the frames arrive. `StoredFields` reads it.
#pragma once

#include <optional>

#include "gemsem/results.hpp"
#include "model/case.hpp"
#include "output/netcdf_file.hpp"
#include "output/stored.hpp"

namespace gemsem {

/// The file is made only if something is written to it. Its times and frequencies rise without repeats, as the CF
/// conventions demand, in whatever order the case lists them.
class FieldWriter final : public FieldSink {
public:
    FieldWriter(const std::filesystem::path& folder, const Case& problem);

    void grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) override;
    void snapshot(Method method, Index time, std::span<const double> potential) override;
    void mode(Index mode, Complex omega, std::span<const Complex> potential) override;
    void harmonic(Index frequency, double omega, std::span<const Complex> potential) override;

    bool wants_pressure() const override { return true; }
    void pressure_snapshot(Method method, Index time, std::span<const double> pressure) override;
    void harmonic_pressure(Index frequency, std::span<const Complex> pressure) override;

    /// Adds the GEM's spectrum and closes the file.
    void finish(const Results& results);

private:
    /// A list of the case, as a coordinate.
    struct SortedAxis {
        std::vector<double> values;
        std::vector<Index> places;  ///< of each entry of the list among the values

        explicit SortedAxis(std::span<const double> list = {});
    };

    NetcdfFile& file();
    void set_unit(const std::string& name, std::string_view si_unit);
    void add_coordinate(const std::string& name, std::span<const double> values, std::string_view long_name,
                        std::string_view si_unit);
    void write_snapshot(Method method, FieldQuantity quantity, Index time, std::span<const double> values);
    void write_harmonic(FieldQuantity quantity, Index frequency, std::span<const Complex> values);
    void write_complex(const std::string& stem, Index index, std::span<const Complex> values);

    std::filesystem::path path_;
    std::string title_;
    bool si_units_;
    SortedAxis times_;
    SortedAxis omega_;
    std::optional<NetcdfFile> file_;
};

std::string snapshot_variable(Method method, FieldQuantity quantity);
/// Without its ending, "_real" or "_imag".
std::string harmonic_variable(FieldQuantity quantity);

}  // namespace gemsem
