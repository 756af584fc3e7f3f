// A finder and the host's check both count the roots around one window, mostly at the same points. Through this service
// `rootfinding::log_determinants` lets them share the factorisations. It is no part of the SDK's stable interface.
#pragma once

#include "gemsem/root_finder.hpp"

namespace gemsem::detail {

/// A host service (host.hpp), on offer during RootFinder::find.
class KnownDeterminants {
public:
    static constexpr std::string_view id = "gemsem.known-determinants/1";

    /// Writes log det M at each point. Returns false, and does nothing, if the function is not the host's own.
    virtual bool look_up(const MatrixFunction& function, std::span<const Complex> points,
                         std::span<Complex> values) const = 0;

protected:
    ~KnownDeterminants() = default;
};

}  // namespace gemsem::detail
