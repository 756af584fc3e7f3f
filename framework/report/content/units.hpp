// What a report shows, and in what units: the potential and omega in the case's own, or pressure and hertz in SI.
#pragma once

#include <string>

#include "output/stored.hpp"
#include "report/drawing/axis.hpp"

namespace gemsem::report {

struct Units {
    bool si = false;

    /// The unit, which only SI has.
    std::string unit(const char* symbol) const { return si ? symbol : ""; }

    FieldQuantity field() const { return si ? FieldQuantity::pressure : FieldQuantity::potential; }
    std::string field_symbol() const { return si ? "p" : "φ"; }
    std::string field_name() const { return si ? "pressure" : "potential"; }
    Quantity field_axis() const { return si ? Quantity{"Pressure", "Pa"} : Quantity{"φ"}; }
    Quantity time_axis() const { return si ? Quantity{"Time", "s"} : Quantity{"t"}; }
    Quantity frequency_axis() const { return si ? Quantity{"Frequency", "Hz"} : Quantity{"ω"}; }

    /// The value to show for an angular frequency, and its symbol.
    double frequency(double omega) const;
    Complex frequency(Complex omega) const { return {frequency(omega.real()), frequency(omega.imag())}; }
    std::vector<double> frequencies(std::span<const double> omega) const;
    std::string frequency_symbol() const { return si ? "f" : "ω"; }

    /// "t = 1.5 ms" and "f = 440 Hz", with as many digits as tell neighbours apart.
    std::vector<std::string> time_titles(std::span<const double> times) const;
    std::vector<std::string> frequency_titles(std::span<const double> omega) const;
};

/// The size below which the field that is shown in time is the GEM's error or rounding, and no signal.
double noise_in_time(const StoredRun& run);

/// The pressure of 0 dB: 20 µPa in a gas and 1 µPa in a liquid, as ISO 1683 has it.
double reference_pressure(const Medium& medium);

}  // namespace gemsem::report
