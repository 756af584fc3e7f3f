// The wall keys, their laws, and what is refused.
#include "gemsem/conformance.hpp"
#include "gemsem/host.hpp"
#include "gemsem/losses.hpp"
#include "losses/lossy_runs.hpp"

namespace gemsem::test {
namespace {

const std::string one_frequency = R"("incident": {"type": "plane-wave"}, "harmonic": {"omega": 1})";

TEST_CASE("the porous fluid has its known limits at low and high frequency") {
    constexpr double porosity = 0.9, resistivity = 2e4, tortuosity = 1.4, viscous = 8e-5, thermal = 2e-4;
    constexpr double density = 1.2, speed = 343, viscosity = 1.84e-5, prandtl = 0.71, heat_ratio = 1.4;
    const BuiltCase built = lossy_case(unit_disc(R"("porous": {"porosity": 0.9, "flow_resistivity": 2e4,
        "tortuosity": 1.4, "viscous_length": 8e-5, "thermal_length": 2e-4})"),
                                       R"("medium": "air", )" + one_frequency);
    const Losses& losses = *built.problem.bodies[0].body->optional<Losses>();
    // Relative to the air's.
    const auto effective_density = [&](double omega) { return losses.fluid({}, omega / speed).density; };
    const auto modulus = [&](double omega) {
        return effective_density(omega) / std::pow(losses.fluid({}, omega / speed).index, 2);
    };

    // Darcy's law, and isothermal compression.
    const double slow = 1e-3;
    CHECK(std::abs(-imaginary_unit * slow * density * effective_density(slow) / resistivity - 1.0) < 1e-6);
    CHECK(std::abs(modulus(slow) * heat_ratio * porosity - 1.0) < 1e-6);

    // Ideal flow and adiabatic compression, with thin viscous and thermal boundary layers.
    const double fast = 1e13;
    const Complex layer = Complex(1, 1) * std::sqrt(2 * viscosity / (density * fast));
    const Complex viscous_part = effective_density(fast) * porosity / tortuosity - 1.0;
    const Complex thermal_part = 1.0 / (modulus(fast) * porosity) - 1.0;
    CHECK(std::abs(viscous_part / (layer / viscous) - 1.0) < 1e-3);
    CHECK(std::abs(thermal_part / ((heat_ratio - 1) * layer / (std::sqrt(prandtl) * thermal)) - 1.0) < 1e-3);
}

TEST_CASE("a wall that would give energy, or whose keys contradict each other, is refused by name") {
    const std::vector<std::pair<std::string, std::string>> faults{
        {R"("impedance": {"resistance": -1})", "impedance.resistance: a negative value makes a wall that gives energy"},
        {R"("impedance": {"mass": -1})", "impedance.mass: a negative"},
        {R"("material": {"speed_loss": -0.1})", "material.speed_loss"},
        {R"("material": {"density_loss": 0.1, "speed_loss": 0.04})", "would give energy"},
        {R"("wall": "soft", "impedance": {"mass": 1})", "also given by \"impedance\""},
        {R"("impedance": {}, "material": {"speed": 2})", "remove one of the two"},
        {R"("porous": {"porosity": 0.9})", "porous.flow_resistivity: is missing"},
        {R"("porous": {"porosity": 97})", "give at most 1"},
        {R"("layers": [{"radius": 0.5}])", "layers[0]: lies inside a solid"},
        {R"("material": {"speed": 2}, "layers": [{"radius": 1}])", "layers[0].radius: is not below"},
        {R"("material": {"speed": 2}, "layers": [{"wall": "soft"}])", "layers[0].radius: is missing"},
        {R"("material": {"speed": 2}, "layers": [{"radius": 0.5, "wal": "soft"}])", "layers[0].wal: unknown key"},
        {R"("material": {"speed": 2}, "layers": {"radius": 0.5})", "give a list of objects"},
        {R"("material": {"speed": 2}, "layers": [{"radius": 0.5, "impedance": {"stiffness": -1}}])",
         "layers[0].impedance.stiffness: a negative"}};
    for (const auto& [keys, message] : faults) CHECK_THAT(refusal(unit_disc(keys), one_frequency), mentions(message));
}

TEST_CASE("the stages in time refuse what is not causal, and name the causal keys") {
    const std::string data = R"j("initial": {"potential": "exp(-4*((x + 4)^2 + y^2))"},
                                 "domain": {"x": [-6, -2], "y": [-2, 2]}, )j";
    const std::string sem = R"("sem": {}, "resonances": {"real": [0.1, 1], "imag": [-1, 0]})";
    for (const auto& [keys, name] :
         {std::pair(R"("impedance": {"reactance": 1})", "impedance.reactance"),
          std::pair(R"("material": {"speed_loss": 0.1})", "material.speed_loss"),
          std::pair(R"("material": {"speed": 2}, "layers": [{"radius": 0.5, "impedance": {"reactance": -1}}])",
                    "layers[0].impedance.reactance")}) {
        CHECK_THAT(refusal(unit_disc(keys), data + R"("gem": {})"),
                   mentions(std::string("gem: ") + name) && mentions("\"stiffness\"") && mentions("\"porous\""));
        CHECK_THAT(refusal(unit_disc(keys), data + sem), mentions(std::string("sem: ") + name));
    }
}

TEST_CASE("a plugin's warning about its arguments reaches the case's warnings") {
    const auto warnings = [](const std::string& wall) {
        return lossy_case(R"({"type": "silent-disc", "resistance": 1, "wall": ")" + wall + "\"}", one_frequency)
            .warnings;
    };
    CHECK(warnings("soft") == std::vector<std::string>{"scatterers[0].wall: is ignored"});
    CHECK(warnings("hard").empty());
    CHECK(host_service<ArgumentWarnings>() == nullptr);

    const BuiltCase without_air = lossy_case(unit_disc(R"("porous": {"porosity": 0.9, "flow_resistivity": 2e4,
        "tortuosity": 1.4, "viscous_length": 8e-5, "thermal_length": 2e-4})"),
                                             one_frequency);
    CHECK_THAT(without_air.warnings.at(0), mentions("SI units"));
}

TEST_CASE("the conformance checks test passivity in place of unitarity, if a body declares that it absorbs") {
    const auto report = [](const std::string& scatterer, const std::string& keys = "") {
        const BuiltCase built = lossy_case(scatterer, keys + one_frequency);
        return conformance::check(std::vector<const Body*>{built.problem.bodies[0].body.get()});
    };
    for (const char* keys : {R"("impedance": {"resistance": 0.4, "mass": 0.3, "stiffness": 2})",
                             R"("material": {"speed": 0.7, "speed_loss": 0.3, "density_loss": 0.1})",
                             R"("material": {"flow_resistivity": 30},
                                "layers": [{"radius": 0.7, "material": {"speed": 0.5, "density": 4}},
                                           {"radius": 0.3, "impedance": {"resistance": 2}}])"}) {
        const conformance::Report lossy = report(unit_disc(keys));
        INFO(keys << "\n" << lossy.text());
        CHECK(lossy.passed());
        CHECK_THAT(lossy.text(), mentions("passivity") && !mentions("unitarity") && mentions("wall flux"));
    }
    const conformance::Report foam = report(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.05,
        "porous": {"porosity": 0.9, "flow_resistivity": 2e4, "tortuosity": 1.4, "viscous_length": 8e-5,
                   "thermal_length": 2e-4}})",
                                            R"("medium": "air", )");
    INFO(foam.text());
    CHECK(foam.passed());
    CHECK_THAT(report(unit_disc(R"("impedance": {"stiffness": 1})")).text(),
               mentions("ok      unitarity") && !mentions("FAILED"));
    CHECK_THAT(report(R"({"type": "silent-disc", "resistance": 2})").text(),
               mentions("FAILED  unitarity") && mentions("Losses"));
}

}  // namespace
}  // namespace gemsem::test
