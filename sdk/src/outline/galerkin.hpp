// The matrix and the right-hand sides of equations.hpp.
#pragma once

#include "equations.hpp"

namespace gemsem::outline {

/// Adds one side's equation to its rows of the system.
void add_equation(const Mesh& mesh, const Side& side, ComplexView system);

/// Fields at the mesh's nodes, with a row for each field and a column for each node.
struct NodalFields {
    ComplexMatrix values;
    ComplexMatrix slopes;  ///< the gradient times Nodes::normals

    NodalFields(Index fields, Index nodes) : values(fields, nodes), slopes(fields, nodes) {}
};

/// Writes a column of right-hand sides for each field that arrives on this side.
void write_forcing(const Mesh& mesh, const Side& side, const NodalFields& arriving, ComplexView forcing);

/// The same for a line source on this side, at a point in units of the radius.
void write_source_forcing(const Mesh& mesh, const Side& side, Point source, std::span<Complex> forcing);

/// Adds, for each field f, the row that takes the unknowns to the integral of u df/dn - q f.
void add_reciprocity_integrals(const Mesh& mesh, const Side& side, const NodalFields& fields, ComplexView rows);

}  // namespace gemsem::outline
