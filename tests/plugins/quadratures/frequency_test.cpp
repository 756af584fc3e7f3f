// The frequency rules against integrals in closed form.
#include <algorithm>

#include "gemsem/matrix.hpp"
#include "gemsem/quadrature.hpp"
#include "support/bundled.hpp"
#include "support/catch.hpp"

namespace gemsem {
namespace {

using Integrand = std::function<Complex(double)>;

/// Runs a rule to its end. The integrand is the second of two components, behind a constant.
struct Integration {
    Integration(const std::string& type, const FrequencyProblem& problem, Integrand f, const test::Values& values = {})
        : rule(test::bundled<FrequencyQuadrature>(type, values)->make_rule(problem)), integrand(std::move(f)) {
        for (; !rule->pending().empty(); ++rounds) {
            ComplexMatrix samples(2, std::ssize(rule->pending()));
            for (Index l = 0; l < samples.columns(); ++l) {
                samples(0, l) = problem.tolerance;
                samples(1, l) = integrand(rule->pending()[l]);
            }
            asked.insert(asked.end(), rule->pending().begin(), rule->pending().end());
            rule->accept(samples);
        }
        std::ranges::sort(asked);
        REQUIRE(std::ranges::is_sorted(rule->nodes()));
        REQUIRE(std::ranges::includes(asked, rule->nodes()));
        REQUIRE((asked.front() > 0 && asked.back() <= problem.omega_max));
    }

    Complex at(double time) const {
        std::vector<Complex> weights(rule->nodes().size());
        rule->weights(time, weights);
        Complex sum = 0;
        for (std::size_t l = 0; l < weights.size(); ++l) sum += weights[l] * integrand(rule->nodes()[l]);
        return sum;
    }

    std::unique_ptr<FrequencyRule> rule;
    Integrand integrand;
    std::vector<double> asked;
    int rounds = 0;
};

Integrand exponential(Complex rate) {
    return [=](double omega) { return std::exp(rate * omega); };
}

Complex exponential_integral(Complex rate, double omega_max, double time) {
    const Complex total = rate - imaginary_unit * time;
    return (std::exp(total * omega_max) - 1.0) / total;
}

TEST_CASE("adaptive meets the tolerance at any time, in any units") {
    for (const double unit : {1.0, 1e6, 1e-6}) {
        for (const double tolerance : {1e-4, 1e-12}) {
            const Complex rate = Complex(-0.2, 8) / unit;
            const Integration run("adaptive", {15 * unit, tolerance * unit, 8 / unit}, exponential(rate));
            CHECK(run.rule->error() <= tolerance * unit);
            CHECK(std::isinf(run.rule->alias_time()));
            for (const double time : {0.0, 1e-200, 1e-3, 0.9, -0.9, pi, 8.0, 19.0, 21.5, -40.0, 1e3, 1e9}) {
                CAPTURE(unit, tolerance, time);
                const Complex exact = exponential_integral(rate, 15 * unit, time / unit);
                CHECK(std::abs(run.at(time / unit) - exact) <= std::max(run.rule->error(), 1e-14 * unit));
            }
            if (tolerance == 1e-4) CHECK((run.rounds == 1 && run.asked.size() <= 200));
        }
    }
}

TEST_CASE("adaptive resolves the singularities that occur at zero") {
    const std::vector<std::pair<Integrand, double>> cases{
        {[](double w) { return 1 + w * w * std::log(w); }, 0.5 + (std::log(0.5) - 1.0 / 3) / 24},
        {[](double w) { return std::log(w); }, 0.5 * (std::log(0.5) - 1)},
        {[](double w) { return 1 / std::pow(std::log(w), 2) - 2 / std::pow(std::log(w), 3); },
         0.5 / std::pow(std::log(0.5), 2)}};
    for (const auto& [integrand, exact] : cases) {
        const Integration run("adaptive", {0.5, 1e-10, 1}, integrand);
        CHECK(std::abs(run.at(0) - exact) <= run.rule->error());
        CHECK(run.rule->error() <= 1e-10);
        CHECK(run.asked.size() < 700);
    }
}

TEST_CASE("adaptive finds a narrow peak from its flanks, and is quicker if told of it") {
    for (const double width : {1e-2, 1e-6, 1e-8}) {
        for (const double centre : {0.37, 2.0, 5.0, 7.123, 9.99}) {
            const Integrand peak = [=](double w) { return 1 + width / ((w - centre) * (w - centre) + width * width); };
            const double exact = 10 + std::atan((10 - centre) / width) + std::atan(centre / width);
            const Complex pole(centre, -width);
            const Integration blind("adaptive", {10, 1e-7, 3}, peak);
            const Integration told("adaptive", {10, 1e-7, 3, {&pole, 1}}, peak);
            CAPTURE(width, centre);
            CHECK(std::abs(blind.at(0) - exact) <= std::min(1e-7, blind.rule->error()));
            CHECK(std::abs(told.at(0) - exact) <= std::min(1e-7, told.rule->error()));
            CHECK(told.rounds <= blind.rounds);
            CHECK(told.asked.size() <= blind.asked.size());
        }
    }
}

TEST_CASE("adaptive stops where it cannot do better, and says what it reached") {
    const Complex rate(-0.2, 30);
    const Complex exact = exponential_integral(rate, 15, 0);
    SECTION("at rounding") {
        const Integration run("adaptive", {15, 0, 30}, exponential(rate));
        CHECK(run.asked.size() < 4000);
        CHECK((run.rule->error() > 0 && run.rule->error() < 1e-11));
    }
    SECTION("at noise") {
        const Integrand noisy = [&](double w) { return std::exp(rate * w) + 1e-9 * std::sin(1e9 * w * w); };
        const Integration run("adaptive", {15, 1e-13, 30}, noisy, {{"max_points", 1e6}});
        CHECK(run.asked.size() < 30000);
        CHECK(std::abs(run.at(0) - exact) < run.rule->error());
    }
    SECTION("at max_points") {
        const Integration run("adaptive", {15, 1e-10, 30}, exponential(rate), {{"max_points", 100.0}});
        CHECK(run.asked.size() <= 100);
        CHECK(std::abs(run.at(0) - exact) < run.rule->error());
    }
    SECTION("at a pole on the axis") {
        const Integration run("adaptive", {15, 1e-6, 1}, [](double w) { return 1 / (w - 4.1); });
        CHECK(run.asked.size() < 5000);
        CHECK(run.rule->error() > 1);
    }
    CHECK_THROWS(Integration("adaptive", {1, 1e-6, 1}, [](double w) { return std::sqrt(w - 0.5); }));
}

TEST_CASE("uniform is of second order, and repeats after its alias time") {
    const Complex rate(-0.3, 0);
    const Integration run("uniform", {15, 0, 0}, exponential(rate), {{"points", 500.0}});
    CHECK(run.rule->nodes().size() == 500);
    CHECK(run.rule->nodes()[0] == 0.03);
    for (const double time : {0.0, 2.0, 10.0}) {
        CHECK(std::abs(run.at(time) - exponential_integral(rate, 15, time)) < 0.03 * 0.03);
    }
    CHECK(std::abs(run.at(run.rule->alias_time() + 2) - run.at(2)) < 1e-12);
}

TEST_CASE("resonance-aware adds points across the sharp resonances only") {
    const std::vector<Complex> poles{{2.003, -0.01}, {3, -0.5}, {14.999, -0.01}, {20, -0.01}};
    const Integration run("resonance-aware", {15, 0, 0, poles}, exponential(0));
    const auto nodes = run.rule->nodes();
    CHECK(nodes.size() == 500 + 20 + 11);
    CHECK(std::ranges::count_if(nodes, [](double w) { return std::abs(w - 2.003) < 0.01001; }) == 21);
    CHECK(std::abs(run.at(0) - 15.0) < 1e-12);
    CHECK(test::bundled<FrequencyQuadrature>("resonance-aware")->needs_resonances());
}

}  // namespace
}  // namespace gemsem
