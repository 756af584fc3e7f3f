#include "checks.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <future>

#include "gemsem/linalg.hpp"

namespace gemsem::conformance {
namespace {

bool is_worse(double miss, double than) {
    return !std::isnan(than) && !(miss <= than);
}

Report check_scatterer(const Scatterer& scatterer) {
    Report report;
    std::vector<const Body*> bodies;
    const bool has_bodies = examine(report, {"bodies", 0, "A scatterer yields at least one body."}, [&](Worst& worst) {
        for (Index i = 0; i < scatterer.body_count(); ++i) bodies.push_back(&scatterer.body(i));
        worst.require(!bodies.empty(), "there is no body");
    });
    return has_bodies ? check(bodies) : report;
}

}  // namespace

void Worst::note(double miss, const std::string& where) {
    if (!is_worse(miss, finding_.miss)) return;
    finding_.miss = miss;
    finding_.where = where;
}

bool examine(Report& report, const Property& property, const std::function<void(Worst&)>& test) {
    auto finding = std::ranges::find(report.findings, property.name, &Finding::property);
    if (finding == report.findings.end()) {
        finding = report.findings.insert(finding, {property.name, 0, property.allowed, "", property.rule});
    }
    Worst worst(*finding);
    try {
        test(worst);
    } catch (const std::exception& error) {
        worst.require(false, std::string("it threw: ") + error.what());
    } catch (...) {
        worst.require(false, "it threw something that is no std::exception");
    }
    return finding->passed();
}

double worst_on_threads(const std::function<double(int thread)>& work) {
    // Long enough for the threads to interrupt each other even on one core.
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(60);
    const auto repeat = [&](int thread) {
        double worst = 0;
        for (int round = 0; round < 2 || std::chrono::steady_clock::now() < end; ++round) {
            if (const double miss = work(thread); is_worse(miss, worst)) worst = miss;
        }
        return worst;
    };
    std::array<std::future<double>, 4> threads;
    for (int i = 0; i < std::ssize(threads); ++i) threads[i] = std::async(std::launch::async, repeat, i);
    double worst = 0;
    for (std::future<double>& thread : threads) {
        if (const double miss = thread.get(); is_worse(miss, worst)) worst = miss;
    }
    return worst;
}

double difference(ConstComplexView a, ConstComplexView b, double floor) {
    ComplexMatrix gap(a);
    for (Index j = 0; j < a.columns; ++j) {
        for (Index i = 0; i < a.rows; ++i) gap(i, j) -= b(i, j);
    }
    const double miss = largest_entry(gap);
    return miss == 0 ? 0 : miss / std::max({largest_entry(a), largest_entry(b), floor});
}

std::string to_text(double value) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.3g", value);
    return text.data();
}

std::string to_text(Complex value) {
    if (value.imag() == 0) return to_text(value.real());
    return to_text(value.real()) + (value.imag() < 0 ? " - " : " + ") + to_text(std::abs(value.imag())) + "i";
}

std::string to_text(Point point) {
    return "(" + to_text(point.x) + ", " + to_text(point.y) + ")";
}

bool Report::passed() const {
    return std::ranges::all_of(findings, &Finding::passed);
}

std::string Report::text() const {
    std::string text;
    for (const Finding& finding : findings) {
        std::array<char, 120> line{};
        const char* verdict = finding.passed() ? "ok" : "FAILED";
        if (finding.allowed > 0 && !std::isinf(finding.miss)) {
            std::snprintf(line.data(), line.size(), "%-7s %-24s miss %.1e, allowed %.0e\n", verdict,
                          finding.property.c_str(), finding.miss, finding.allowed);
        } else {
            std::snprintf(line.data(), line.size(), "%-7s %s\n", verdict, finding.property.c_str());
        }
        text += line.data();
        if (!finding.passed()) {
            text += "          found: " + finding.where + "\n          rule:  " + finding.rule + "\n";
        }
    }
    return text;
}

Report check(PluginKind kind, const Component& component) {
    Report report;
    switch (kind) {
        case PluginKind::scatterer:
            return check_scatterer(static_cast<const Scatterer&>(component));
        case PluginKind::space_quadrature:
            check_space_quadrature(static_cast<const SpaceQuadrature&>(component), report);
            break;
        case PluginKind::frequency_quadrature:
            check_frequency_quadrature(static_cast<const FrequencyQuadrature&>(component), report);
            break;
        case PluginKind::root_finder:
            check_root_finder(static_cast<const RootFinder&>(component), report);
            break;
    }
    return report;
}

}  // namespace gemsem::conformance
