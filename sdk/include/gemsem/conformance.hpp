// The checks behind `gemsem check-plugin`. A plugin's own tests may call them; link gemsem::conformance.
//
//     const auto report = gemsem::conformance::check(gemsem_plugin, {{"radius", 2.0}});
//     if (!report.passed()) std::puts(report.text().c_str());
#pragma once

#include <string>
#include <vector>

#include "gemsem/given_arguments.hpp"
#include "gemsem/scatterer.hpp"

namespace gemsem::conformance {

/// One property, at the place where it held worst.
struct Finding {
    std::string property;
    double miss = 0;  ///< not finite if the plugin threw, wrote NaN or broke a rule that has no size
    double allowed = 0;
    std::string where;
    std::string rule;  ///< what should hold, in a sentence

    bool passed() const { return miss <= allowed; }
};

struct Report {
    std::vector<Finding> findings;

    bool passed() const;
    /// A line for each finding; a failure also gets its place and its rule.
    std::string text() const;
};

/// Checks an object of the given kind. What the plugin throws becomes a failed finding.
Report check(PluginKind kind, const Component& component);

/// Makes the object with `create_with`, which may throw, and checks it.
inline Report check(const Descriptor& descriptor, const GivenValues& values = {}, Medium medium = {}) {
    return check(descriptor.kind, *create_with(descriptor, values, medium));
}

/// Checks the bodies of one plugin: up to four of different shapes, and that equal shapes scatter alike.
Report check(std::span<const Body* const> bodies);

}  // namespace gemsem::conformance
