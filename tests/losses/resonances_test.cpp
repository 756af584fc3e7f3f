// Resonances with losses, and the windows that cannot be searched.
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/bessel_prime.hpp>
#include <boost/math/tools/roots.hpp>

#include "losses/lossy_runs.hpp"

namespace gemsem::test {
namespace {

std::string window_keys(Interval real, double depth) {
    return fmt::format(R"("resonances": {{"real": [{}, {}], "imag": [{}, 0]}}, "tolerance": 1e-10)", real.low,
                       real.high, -depth);
}

std::vector<Resonance> resonances_of(const std::string& wall_keys, Interval real, double depth) {
    const Results results = lossy_run(unit_disc(wall_keys), window_keys(real, depth));
    CHECK(results.resonances->complete);
    return results.resonances->found;
}

TEST_CASE("a small loss shifts a resonance as perturbation theory says") {
    // H_n'(z) + i H_n(z) / resistance = 0, and at a zero of H_n' Bessel's equation gives H_n'' = (n^2 / z^2 - 1) H_n.
    const std::vector<Resonance> hard = resonances_of(R"("wall": "hard")", {0.3, 2.6}, 1.05);
    const std::vector<Resonance> lined = resonances_of(R"("impedance": {"resistance": 1e4})", {0.3, 2.6}, 1.05);
    REQUIRE(hard.size() == 3);
    REQUIRE(lined.size() == 3);
    for (int n = 1; n <= 3; ++n) {
        const Complex z = hard[n - 1].omega;
        const Complex shift = Complex(0, 1e-4) / (1.0 - 1.0 * n * n / (z * z));
        CHECK(std::abs((lined[n - 1].omega - z) / shift - 1.0) < 1e-3);
    }
}

TEST_CASE("the loss in a cavity's fluid sets the Q of a mode that barely radiates") {
    // Inside a very dense shell, omega is a zero of J_n' times the complex speed.
    const std::vector<Resonance> found = resonances_of(
        R"("material": {"density": 1e7, "speed": 3}, "layers": [{"radius": 0.9, "material": {"speed_loss": 0.01}}])",
        {1.9, 2.2}, 0.1);
    REQUIRE(found.size() == 1);
    CHECK(std::abs(found[0].omega - 1.8411837813406593 / 0.9 * Complex(1, -0.01)) < 1e-5);
    CHECK(std::abs(found[0].q_factor() - 50) < 0.01);
}

TEST_CASE("the surface waves of a springy wall are found, though their order is far above k R") {
    const std::vector<Resonance> found = resonances_of(R"("impedance": {"stiffness": 0.4})", {3.8, 4}, 0.05);
    // They barely leak, so Y_n alone obeys the wall's condition, stiffness Y_n' + k Y_n = 0.
    std::vector<double> expected;
    for (int n = 30; n < 50; ++n) {
        const auto condition = [&](double k) {
            return 0.4 * boost::math::cyl_neumann_prime(n, k) / boost::math::cyl_neumann(n, k) + k;
        };
        if (condition(3.8) * condition(4.0) > 0) continue;
        expected.push_back(
            boost::math::tools::bisect(condition, 3.8, 4.0, boost::math::tools::eps_tolerance<double>(45)).first);
    }
    REQUIRE(expected.size() > 2);
    REQUIRE(found.size() == expected.size());
    for (std::size_t i = 0; i < found.size(); ++i) CHECK(std::abs(found[i].omega - expected[i]) < 1e-9);
}

TEST_CASE("a window that meets a branch cut, or the end of a row of resonances, is refused with the place") {
    const std::string drag = unit_disc(R"("material": {"speed": 0.4, "density": 2, "flow_resistivity": 0.5})");
    CHECK_THAT(refusal(drag, R"("medium": {"speed": 3}, )" + window_keys({0, 2}, 1)),
               mentions("Re omega = 0, -0.25 <= Im omega <= 0") && mentions("begin above Re omega = 0"));
    CHECK(lossy_run(drag, window_keys({0.01, 1}, 0.5)).resonances->complete);

    // The impedance is 0 at omega = 2 - i.
    const std::string panel = unit_disc(R"("impedance": {"resistance": 2, "mass": 1, "stiffness": 5})");
    CHECK_THAT(refusal(panel, window_keys({1, 3}, 2)), mentions("Re omega = 2, Im omega = -1"));
    CHECK_THAT(refusal(panel, window_keys({1, 1.999}, 2)),
               mentions("too many to resolve") && mentions("Re omega = 2,"));
    CHECK(lossy_run(panel, window_keys({0, 3}, 0.7)).resonances->complete);
}

}  // namespace
}  // namespace gemsem::test
