// The boundary integral equations of every kind of wall, in Galerkin's form.
//
// The unknowns are the total potential u and its normal derivative q on the wall; on a thin wall, their jumps. With
// the single and double layers S and D, Green's identity gives the field on one side of the wall as
//
//     arriving + D u - S q     outside,         -(D u - S q)     inside,
//
// and says that the same sum vanishes on the other side. So do its value and its slope at the wall:
//
//     value residual   r0 = arriving + (K - sign / 2) u - S q
//     slope residual   r1 = d(arriving)/dn + T u - (K' + sign / 2) q,      sign = 1 outside, -1 inside, 0 if thin.
//
// T is taken in Maue's weak form, <T u, v> = k^2 <S n u, n v> - <S u', v'>. A thin hard wall tests r1 with continuous
// functions, and a thin soft one r0 with discontinuous ones. On a closed wall each residual alone has false roots at
// the real eigenvalues of the other side, so the second one is added with an imaginary factor (Burton and Miller,
// Proc. R. Soc. A 323, 1971). A false root then solves a problem with an absorbing or an active wall, and so lies
// about 1 / R from the real axis, on the side that the factor's sign chooses.
#pragma once

#include "gemsem/green.hpp"
#include "mesh.hpp"

namespace gemsem::outline {

/// Where the equations must be free of false roots.
enum class Region {
    resonances,  ///< below the real axis, and a little above it
    damped,      ///< on and above the real axis
};

/// What a block of unknowns x stands for on one side: u = value x and q = flux x.
struct Trace {
    Basis basis = continuous;
    Index first_unknown = 0;
    Complex value;
    Complex flux;

    /// The flux per unit of t at a node.
    Complex flux_at(const Nodes& nodes, Index node) const { return flux * nodes.to_flux[basis][node]; }
};

/// One side of the wall at one wavenumber. Its equation is value_factor r0 + slope_factor r1 = 0.
struct Side {
    Complex k;  ///< times the radius
    Radiation radiation = Radiation::outgoing;
    double sign = 1;
    std::vector<Trace> traces;
    Basis test = continuous;
    Index first_row = 0;
    Complex value_factor;
    Complex slope_factor;
};

class Equations {
public:
    /// `wavenumber` is the largest |k|. The mesh and the wall must outlive it.
    Equations(const Mesh& mesh, const WallModel& wall, double wavenumber, Region region);

    Index unknowns() const;
    /// At a wavenumber in the body's own units. The outside comes first, then a penetrable body's inside.
    std::vector<Side> sides(Complex k) const;

private:
    /// A side of a closed wall. `scale` is analytic, with a positive real part, and about as large as its k.
    Side closed_side(Complex k, double sign, Basis test, Complex scale, Radiation radiation, bool roots_above) const;

    const Mesh& mesh_;
    const WallModel& wall_;
    Region region_;
    bool absorbs_strongly_;
};

/// The largest Im k inside a lossy fluid, for real wavenumbers up to this one; or else 0.
double inner_decay_rate(const WallModel& wall, double wavenumber);

}  // namespace gemsem::outline
