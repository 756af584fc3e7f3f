#include "output/tables.hpp"

#include "gemsem/errors.hpp"
#include "model/frequency.hpp"
#include "output/csv.hpp"
#include "output/names.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

void write_probes(const Results& results, const fs::path& folder) {
    if (results.probe_points.empty() || results.probe_times.empty()) return;
    CsvWriter csv(folder / files::probes, {"method", "t", "x", "y", "potential", "pressure"});
    const auto write = [&](std::string_view method, const Traces& traces) {
        for (Index p = 0; p < traces.potential.rows(); ++p) {
            const Point point = results.probe_points[p];
            for (Index t = 0; t < traces.potential.columns(); ++t) {
                csv.text(method).numbers({results.probe_times[t], point.x, point.y});
                csv.numbers({traces.potential(p, t), traces.pressure(p, t)}).end_row();
            }
        }
    };
    if (results.gem) write("gem", results.gem->traces);
    if (results.sem) write("sem", results.sem->traces);
    csv.close();
}

void write_resonances(const ResonanceResults& resonances, const fs::path& folder) {
    CsvWriter csv(folder / files::resonances,
                  {"omega_real", "omega_imag", "multiplicity", "q_factor", "residual", "frequency"});
    for (const Resonance& resonance : resonances.found) {
        csv.numbers({resonance.omega.real(), resonance.omega.imag()}).number(resonance.multiplicity);
        csv.numbers({finite_q_factor(resonance), resonance.residual, cycles(resonance.omega.real())}).end_row();
    }
    csv.close();
}

/// A row for each frequency and item. `cells` writes what follows the frequency.
template <class Cells>
void write_by_frequency(const fs::path& file, const std::vector<std::string>& header, std::span<const double> omega,
                        Index items, Cells cells) {
    if (items == 0) return;
    CsvWriter csv(file, header);
    for (Index w = 0; w < std::ssize(omega); ++w) {
        for (Index i = 0; i < items; ++i) {
            cells(csv.number(omega[w]), i, w);
            csv.end_row();
        }
    }
    csv.close();
}

void write_complex(CsvWriter& csv, Complex value) {
    if (std::isnan(value.real())) value.imag(NAN);
    csv.numbers({value.real(), value.imag()});
}

void write_harmonic(const HarmonicResults& harmonic, std::span<const Point> probes, const fs::path& folder) {
    write_by_frequency(folder / files::harmonic,
                       {"omega", "x", "y", "potential_real", "potential_imag", "frequency", "pressure_real",
                        "pressure_imag", "insertion_loss_db"},
                       harmonic.omega, harmonic.potential.rows(), [&](CsvWriter& csv, Index p, Index w) {
                           write_complex(csv.numbers({probes[p].x, probes[p].y}), harmonic.potential(p, w));
                           write_complex(csv.number(cycles(harmonic.omega[w])), harmonic.pressure(p, w));
                           csv.number(harmonic.insertion_loss(p, w));
                       });
    write_by_frequency(folder / files::far_field, {"omega", "angle", "amplitude_real", "amplitude_imag"},
                       harmonic.omega, harmonic.far_field.rows(), [&](CsvWriter& csv, Index a, Index w) {
                           write_complex(csv.number(harmonic.angles[a]), harmonic.far_field(a, w));
                       });
    write_by_frequency(folder / files::forces,
                       {"omega", "body", "force_x_real", "force_x_imag", "force_y_real", "force_y_imag"},
                       harmonic.omega, harmonic.force_x.rows(), [&](CsvWriter& csv, Index b, Index w) {
                           write_complex(csv.number(b), harmonic.force_x(b, w));
                           write_complex(csv, harmonic.force_y(b, w));
                       });
    write_by_frequency(folder / files::cross_sections, {"omega", "cross_section", "optical_residual", "absorption"},
                       harmonic.omega, harmonic.cross_section.empty() ? 0 : 1,
                       [&](CsvWriter& csv, Index /*item*/, Index w) {
                           csv.number(harmonic.cross_section[w]);
                           csv.number(harmonic.optical_residual.empty() ? NAN : harmonic.optical_residual[w]);
                           csv.number(harmonic.absorption.empty() ? 0 : harmonic.absorption[w]);
                       });
}

/// Reads a file whose rows come in `groups` of one size.
RealMatrix read_groups(const fs::path& file, Index columns, Index groups) {
    RealMatrix rows = read_csv_rows(file, columns);
    if (rows.columns() > 0 && (groups == 0 || rows.columns() % groups != 0)) {
        throw InputError(file.string() + " does not belong to the summary beside it. Run the case again.");
    }
    return rows;
}

void read_probes(const fs::path& folder, Results& results) {
    std::vector<Traces*> methods;
    if (results.gem) methods.push_back(&results.gem->traces);
    if (results.sem) methods.push_back(&results.sem->traces);
    const Index points = std::ssize(results.probe_points);
    if (methods.empty() || points == 0) return;
    const RealMatrix rows = read_groups(folder / files::probes, 6, points * std::ssize(methods));
    const Index times = rows.columns() / (points * std::ssize(methods));
    for (Index t = 0; t < times; ++t) results.probe_times.push_back(rows(1, t));
    Index r = 0;
    for (Traces* traces : methods) {
        *traces = {RealMatrix(points, times), RealMatrix(points, times)};
        for (Index p = 0; p < points; ++p) {
            for (Index t = 0; t < times; ++t, ++r) {
                traces->potential(p, t) = rows(4, r);
                traces->pressure(p, t) = rows(5, r);
            }
        }
    }
}

void read_resonances(const fs::path& folder, ResonanceResults& resonances) {
    const RealMatrix rows = read_csv_rows(folder / files::resonances, 5);
    for (Index r = 0; r < rows.columns(); ++r) {
        resonances.found.push_back({{rows(0, r), rows(1, r)}, static_cast<int>(std::lround(rows(2, r))), rows(4, r)});
    }
}

void read_harmonic(const fs::path& folder, HarmonicResults& harmonic) {
    const Index frequencies = std::ssize(harmonic.omega);
    if (frequencies == 0) return;
    const auto complex_column = [&](const RealMatrix& rows, Index real_part) {
        ComplexMatrix values(rows.columns() / frequencies, frequencies);
        for (Index r = 0; r < rows.columns(); ++r) values.values()[r] = {rows(real_part, r), rows(real_part + 1, r)};
        return values;
    };
    // Columns that an older release did not write are read as NaN.
    const RealMatrix probes = read_groups(folder / files::harmonic, 9, frequencies);
    harmonic.potential = complex_column(probes, 3);
    harmonic.pressure = complex_column(probes, 6);
    harmonic.insertion_loss.reset(harmonic.potential.rows(), frequencies);
    for (Index r = 0; r < probes.columns(); ++r) harmonic.insertion_loss.values()[r] = probes(8, r);

    const RealMatrix far_field = read_groups(folder / files::far_field, 4, frequencies);
    harmonic.far_field = complex_column(far_field, 2);
    for (Index a = 0; a < harmonic.far_field.rows(); ++a) harmonic.angles.push_back(far_field(1, a));

    const RealMatrix forces = read_groups(folder / files::forces, 6, frequencies);
    harmonic.force_x = complex_column(forces, 2);
    harmonic.force_y = complex_column(forces, 4);

    const RealMatrix sections = read_groups(folder / files::cross_sections, 4, frequencies);
    for (Index w = 0; w < sections.columns(); ++w) {
        harmonic.cross_section.push_back(sections(1, w));
        harmonic.optical_residual.push_back(sections(2, w));
        harmonic.absorption.push_back(sections(3, w));
    }
}

}  // namespace

double finite_q_factor(const Resonance& resonance) {
    return resonance.omega.imag() < 0 && std::isfinite(resonance.q_factor()) ? resonance.q_factor() : NAN;
}

void write_tables(const Results& results, const fs::path& folder) {
    if (results.gem || results.sem) write_probes(results, folder);
    if (results.resonances) write_resonances(*results.resonances, folder);
    if (results.harmonic) write_harmonic(*results.harmonic, results.probe_points, folder);
}

void read_tables(const fs::path& folder, Results& results) {
    read_probes(folder, results);
    if (results.resonances) read_resonances(folder, *results.resonances);
    if (results.harmonic) read_harmonic(folder, *results.harmonic);
}

}  // namespace gemsem
