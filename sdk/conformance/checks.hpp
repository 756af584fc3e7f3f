// How a property is put to the test, and the tests for each kind of plugin.
#pragma once

#include <functional>
#include <limits>

#include "gemsem/conformance.hpp"
#include "gemsem/quadrature.hpp"
#include "gemsem/root_finder.hpp"

namespace gemsem::conformance {

/// Keeps the worst of a property's misses. NaN is the worst of all.
class Worst {
public:
    explicit Worst(Finding& finding) : finding_(finding) {}

    void note(double miss, const std::string& where);
    /// For a rule that is kept or broken.
    void require(bool kept, const std::string& fault) {
        note(kept ? 0 : std::numeric_limits<double>::infinity(), fault);
    }

private:
    Finding& finding_;
};

struct Property {
    const char* name;
    double allowed;
    const char* rule;
};

/// Adds the property to the report, or to the finding that it has there. Returns whether it holds.
bool examine(Report& report, const Property& property, const std::function<void(Worst&)>& test);

/// Runs `work(0)`, `work(1)`, ... on four threads at once, each many times, and gives the largest result.
double worst_on_threads(const std::function<double(int thread)>& work);

/// |a - b| / max(|a|, |b|, floor), in the largest entry.
double difference(ConstComplexView a, ConstComplexView b, double floor = 0);

std::string to_text(double value);
std::string to_text(Complex value);
std::string to_text(Point point);

void check_space_quadrature(const SpaceQuadrature& quadrature, Report& report);
void check_frequency_quadrature(const FrequencyQuadrature& quadrature, Report& report);
void check_root_finder(const RootFinder& finder, Report& report);

}  // namespace gemsem::conformance
