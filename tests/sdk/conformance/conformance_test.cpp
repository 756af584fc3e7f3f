// The checks pass what is right, and name what is wrong.
#include "gemsem/conformance.hpp"

#include <dlfcn.h>

#include "support/catch.hpp"

namespace gemsem {
namespace {

conformance::Report check(const std::string& type, const GivenValues& values = {}) {
    const std::string folder = type.starts_with("faulty") ? "/tests/faulty/" : "/lib/gemsem/plugins/";
    void* library = dlopen((GEMSEM_BUILD_DIR + folder + type + ".so").c_str(), RTLD_NOW);
    REQUIRE(library != nullptr);
    return conformance::check(*static_cast<const Descriptor*>(dlsym(library, "gemsem_plugin")), values);
}

std::string first_failure(const conformance::Report& report) {
    const auto failed = std::ranges::find_if_not(report.findings, &conformance::Finding::passed);
    return failed == report.findings.end() ? "none" : failed->property;
}

TEST_CASE("the bundled scatterers conform with other walls, sizes and shapes than their examples") {
    using Formula = std::function<double(double)>;
    const Formula x = [](double s) { return 300 * std::cos(s) + 40 * std::sin(2 * s); };
    const Formula y = [](double s) { return 220 * std::sin(s); };
    const std::vector<Point> centres{{0, 0}, {1, 0}};
    const std::vector<std::pair<std::string, GivenValues>> cases{
        {"cylinder-array", {{"centres", centres}, {"radius", std::vector{0.01, 0.4}}, {"wall", "soft"}}},
        {"cylinder-array", {{"centres", centres}, {"radius", std::vector{0.2}}, {"material.speed", 0.3}}},
        {"cylinder-array", {{"centres", centres}, {"radius", std::vector{0.2}}, {"material.density", 800.0}}},
        {"split-ring", {{"radius", 0.05}, {"half_opening", 0.05}}},
        {"split-ring", {{"radius", 7.0}, {"half_opening", 2.8}}},
        {"curve", {{"x", x}, {"y", y}, {"wall", "soft"}}},
        {"curve", {{"x", x}, {"y", y}, {"material.speed", 1.5}, {"material.density", 2.0}}}};
    for (const auto& [type, values] : cases) {
        const conformance::Report report = check(type, values);
        INFO(type + "\n" + report.text());
        CHECK(report.passed());
    }
}

TEST_CASE("bodies with corners and open walls conform, with their optional interfaces") {
    const std::vector<Point> triangle{{0, 0}, {1, 0.1}, {0.3, 0.9}};
    for (const auto& [type, values] : std::vector<std::pair<std::string, GivenValues>>{
             {"polygon", {{"vertices", triangle}, {"impedance.resistance", 2.0}}},
             {"screen", {{"vertices", std::vector<Point>{{0, 0}, {1, 0.1}}}}}}) {
        const conformance::Report report = check(type, values);
        INFO(type + "\n" + report.text());
        CHECK(report.passed());
        for (const char* property : {"damped solver", "search solver", "causality", "direct coupling", "wall force"}) {
            CHECK(std::ranges::count(report.findings, property, &conformance::Finding::property) == 1);
        }
    }
}

TEST_CASE("each fault of a scatterer is named") {
    const std::map<std::string, std::string> properties{{"none", "none"},
                                                        {"sign", "unitarity"},
                                                        {"pole", "freedom from poles"},
                                                        {"modulus", "analyticity"},
                                                        {"false-root", "no false resonances"},
                                                        {"handed", "reciprocity"},
                                                        {"mirrored", "near field and outgoing"},
                                                        {"close", "wave equation"},
                                                        {"outline", "geometry"},
                                                        {"corner", "geometry"},
                                                        {"active", "passivity"},
                                                        {"reactive", "causality"},
                                                        {"damped", "damped solver"},
                                                        {"search", "search solver"},
                                                        {"flux", "wall flux"},
                                                        {"decoupled", "decoupled orders"},
                                                        {"race", "thread safety"},
                                                        {"throw", "finite values"},
                                                        {"nan", "finite values"},
                                                        {"nan-field", "finite values"}};
    for (const auto& [fault, property] : properties) {
        const conformance::Report report = check("faulty-scatterer", {{"fault", fault}});
        INFO(fault + "\n" + report.text());
        CHECK(first_failure(report) == property);
    }
    const std::string truncated = check("faulty-scatterer", {{"fault", "short"}}).text();
    CHECK(truncated.find("FAILED  convergence") != std::string::npos);
}

TEST_CASE("faulty quadratures and finders fail, with the size of the miss") {
    for (const char* type : {"faulty-space", "faulty-frequency", "faulty-finder"}) {
        for (const char* fault : {"throw", "nan", "wrong"}) CHECK_FALSE(check(type, {{"fault", fault}}).passed());
    }
    const conformance::Report report = check("faulty-space", {{"fault", "wrong"}});
    CHECK(first_failure(report) == "known integrals");
    CHECK(std::abs(report.findings[1].miss - 0.05 * (2 - std::exp(-0.98))) < 5e-3);
}

TEST_CASE("a rule with a size of its own is judged in units that suit it") {
    for (const double size : {1e-5, 300.0}) {
        CHECK(check("midpoint-grid", {{"spacing", size}}).passed());
        CHECK(check("triangle-corners", {{"max_edge", size}}).passed());
    }
}

TEST_CASE("given values are matched with the declaration") {
    CHECK_THROWS_AS(check("uniform", {{"pionts", 5.0}}), std::invalid_argument);
    CHECK_THROWS_AS(check("uniform", {{"points", "many"}}), std::invalid_argument);
    CHECK_THROWS_AS(check("split-ring"), std::invalid_argument);
}

}  // namespace
}  // namespace gemsem
