// Optional interfaces of a Solver whose body holds fluids of its own. Every function here is concurrent.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// Lets a line source stand in the body's own fluid. There its potential is (i/4) H_0(index k |x - position|), plus a
/// smooth part. The solver learns of it from Resolution::sources.
///
/// The scattered field keeps its meaning: in the ambient fluid it is the total field less (i/4) H_0(k |x - position|).
/// In the body's own fluid the near field is the total one, so the source's strength must be among the unknowns. Give
/// each such unknown a row of the identity in M, which leaves the resonances as they are.
class InteriorSource {
public:
    static constexpr std::string_view id = "gemsem.interior-source/1";

    /// Writes the right-hand side (zeroed) that stands for B a, for a source of Resolution::sources and Im k >= 0.
    virtual void interior_forcing(Complex k, Point position, std::span<Complex> forcing) const = 0;
    /// The Resolution::order at which the near field of this source meets the tolerance, if it depends on the order.
    virtual int interior_source_order(Point /*position*/, double /*wavenumber*/, double /*tolerance*/) const {
        return 0;
    }

protected:
    ~InteriorSource() = default;
};

/// Says that on and outside the enclosing circle the scattered field is exactly the outgoing wave, as it is for a
/// layered cylinder. The host then sums that series itself, and asks for the near field only inside. BesselField says
/// this and more, but holds for one lossless fluid only.
class ExteriorSeries {
public:
    static constexpr std::string_view id = "gemsem.exterior-series/1";

protected:
    ~ExteriorSeries() = default;
};

}  // namespace gemsem
