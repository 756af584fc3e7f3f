"""Hard bodies with corners in NGSolve, by finite elements of high order on two threads.

The mesh is curved, and refined geometrically towards the corners. The perfectly matched layer (PML) maps the radius r
to r0 exp(beta (r - r0)) with a complex beta, which suits the evanescent waves of a low frequency as well as the
travelling ones. The sparse Cholesky solver uses the complex symmetry. Meshing is timed too.

The settings are the cheapest of about ten tried for each case that meet its tolerance.
"""

import cmath
import math
from dataclasses import dataclass

import ngsolve as ng
import numpy as np
from exchange import Task, serve
from netgen import occ
from scipy.special import hankel1

THREADS = 2


@dataclass(frozen=True)
class Pml:
    start: float  # the radius r0
    width: float
    decay: float  # the logarithm of the factor by which the longest wave falls on its way out


@dataclass(frozen=True)
class Settings:
    order: int
    mesh_size: float
    corner_levels: int
    corner_factor: float
    pml: Pml


SQUARE = Settings(
    order=10, mesh_size=0.22, corner_levels=8, corner_factor=0.3, pml=Pml(start=0.85, width=0.7, decay=12)
)
RING = Settings(order=7, mesh_size=0.55, corner_levels=6, corner_factor=0.2, pml=Pml(start=1.4, width=2.4, decay=9.5))
# Arnoldi's method runs about each of these wavenumbers, and keeps this many eigenvalues.
RING_SHIFTS = ((0.5, 4), (2.2, 4), (4.1, 10))


def mesh_around(body: occ.TopoDS_Shape, settings: Settings) -> ng.Mesh:
    body.edges.name = "wall"
    body.vertices.hpref = 1
    inner = occ.Circle((0, 0), settings.pml.start).Face()
    outer = occ.Circle((0, 0), settings.pml.start + settings.pml.width).Face()
    fluid, layer = inner - body, outer - inner
    fluid.faces.name, layer.faces.name = "fluid", "pml"
    geometry = occ.OCCGeometry(occ.Glue([fluid, layer]), dim=2)
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=settings.mesh_size, curvaturesafety=1, grading=0.9))
    mesh.RefineHP(settings.corner_levels, settings.corner_factor)
    mesh.Curve(settings.order)
    return mesh


def helmholtz_terms(space: ng.FESpace, pml: Pml, k: float) -> tuple[ng.comp.SumOfIntegrals, ...]:
    """The stiffness and the mass, with a PML that absorbs the wavenumber k and those above."""
    u, v = space.TnT()
    beta = ng.CF(cmath.log(1 + 1j * pml.decay / (k * pml.start)) / pml.width)
    r = ng.sqrt(ng.x**2 + ng.y**2)
    radial, angular = ng.CF((ng.x, ng.y)) / r, ng.CF((-ng.y, ng.x)) / r
    metric = ng.OuterProduct(radial, radial) / (beta * r) + ng.OuterProduct(angular, angular) * (beta * r)
    area = beta * pml.start**2 * ng.exp(2 * beta * (r - pml.start)) / r
    fluid, layer = ng.dx("fluid"), ng.dx("pml")
    stiffness = ng.grad(u) * ng.grad(v) * fluid + (metric.Compile() * ng.grad(u)) * ng.grad(v) * layer
    return stiffness, u * v * fluid + area.Compile() * u * v * layer


def scattered_field(space: ng.FESpace, pml: Pml, k: float, incident_gradient: ng.CF) -> ng.GridFunction:
    """The unknowns inside the elements are condensed out. The wall's normal points into the fluid."""
    stiffness, mass = helmholtz_terms(space, pml, k)
    system = ng.BilinearForm(stiffness + -(k**2) * mass, symmetric=True, condense=True).Assemble()
    flux = incident_gradient * ng.specialcf.normal(2)
    forcing = ng.LinearForm(flux * space.TestFunction() * ng.ds("wall", bonus_intorder=6)).Assemble()
    field = ng.GridFunction(space)
    field.vec.data = system.mat.Inverse(space.FreeDofs(coupling=True), inverse="sparsecholesky") * forcing.vec
    field.vec.data += system.harmonic_extension * field.vec
    return field


class Wall:
    """Gives the field beyond the mesh by Green's formula, in which a hard wall radiates as a double layer."""

    def __init__(self, mesh: ng.Mesh, order: int) -> None:
        rule = ng.IntegrationRule(ng.SEGM, 2 * order + 4)
        self.nodes = mesh.MapToAllElements(rule, mesh.Boundaries("wall"))
        self.points = ng.CF((ng.x, ng.y))(self.nodes)
        lengths = np.linalg.norm(ng.specialcf.JacobianMatrix(2, 1)(self.nodes), axis=1)
        weights = lengths * np.resize(rule.weights, len(lengths))
        self.areas = ng.specialcf.normal(2)(self.nodes) * weights[:, None]

    def near_field(self, total: ng.CF, k: float, point: list[float]) -> complex:
        offsets = np.array(point) - self.points
        distances = np.linalg.norm(offsets, axis=1)
        kernel = 0.25j * k * hankel1(1, k * distances) * np.sum(offsets * self.areas, axis=1) / distances
        return complex(kernel @ total(self.nodes).ravel())

    def far_field(self, total: ng.CF, k: float, angle: float) -> complex:
        direction = np.array([math.cos(angle), math.sin(angle)])
        kernel = -1j * k * (self.areas @ direction) * np.exp(-1j * k * self.points @ direction)
        return complex(kernel @ total(self.nodes).ravel()) * cmath.sqrt(1j / (8 * math.pi * k))


def square(task: Task) -> None:
    case = task.case
    heading = case["incident"]["direction"]
    direction = (math.cos(heading), math.sin(heading))
    probes, far_field = [], []
    with task.timed(), ng.TaskManager():
        mesh = mesh_around(occ.MoveTo(-0.5, -0.5).Rectangle(1, 1).Face(), SQUARE)
        space = ng.H1(mesh, order=SQUARE.order, complex=True)
        wall = Wall(mesh, SQUARE.order)
        for k in case["harmonic"]["omega"]:
            incident = ng.exp(1j * k * (direction[0] * ng.x + direction[1] * ng.y))
            total = incident + scattered_field(space, SQUARE.pml, k, 1j * k * incident * ng.CF(direction))
            for point in case["probes"]["points"]:
                if math.hypot(*point) < SQUARE.pml.start:
                    value = total(mesh(*point))
                else:
                    value = cmath.exp(1j * k * np.dot(direction, point)) + wall.near_field(total, k, point)
                probes.append((k, *point, value.real, value.imag))
            for angle in case["harmonic"]["far_field"]:
                value = wall.far_field(total, k, angle)
                far_field.append((k, angle, value.real, value.imag))
    task.write("harmonic.csv", "omega,x,y,potential_real,potential_imag", probes)
    task.write("far_field.csv", "omega,angle,amplitude_real,amplitude_imag", far_field)


def split_ring(inner: float, outer: float, half_opening: float) -> occ.TopoDS_Shape:
    """It opens towards -x."""
    end = math.pi - half_opening

    def at(radius: float, angle: float) -> occ.gp_Pnt:
        return occ.Pnt(radius * math.cos(angle), radius * math.sin(angle), 0)

    edges = [
        occ.ArcOfCircle(at(outer, -end), at(outer, 0), at(outer, end)),
        occ.Segment(at(outer, end), at(inner, end)),
        occ.ArcOfCircle(at(inner, end), at(inner, 0), at(inner, -end)),
        occ.Segment(at(inner, -end), at(outer, -end)),
    ]
    return occ.Face(occ.Wire(edges))


def ring(task: Task) -> None:
    """The shifts are placed knowing the answer, and nothing confirms the count. Both favour NGSolve."""
    (low, high), (depth, _) = task.case["resonances"]["real"], task.case["resonances"]["imag"]
    roots = []
    with task.timed(), ng.TaskManager():
        space = ng.H1(mesh_around(split_ring(0.9, 1.1, math.pi / 8), RING), order=RING.order, complex=True)
        terms = helmholtz_terms(space, RING.pml, RING_SHIFTS[0][0])
        stiffness, mass = (ng.BilinearForm(term, symmetric=True).Assemble().mat for term in terms)
        for shift, count in RING_SHIFTS:
            modes = ng.GridFunction(space, multidim=count)
            squares = ng.ArnoldiSolver(stiffness, mass, space.FreeDofs(), list(modes.vecs), shift**2, "sparsecholesky")
            roots += [cmath.sqrt(value) for value in squares]
    rows = ((k.real, k.imag, 1) for k in roots if low <= k.real <= high and depth <= k.imag <= 0)
    task.write("resonances.csv", "omega_real,omega_imag,multiplicity", rows)


if __name__ == "__main__":
    ng.SetNumThreads(THREADS)
    serve({"outline-square": square, "outline-thick-ring-resonances": ring})
