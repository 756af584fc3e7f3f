"""A plane wave on hard cylinders in acoustotreams, by their T-matrices and a dense solve."""

import math

import acoustotreams
import numpy as np
from exchange import Task, serve

# The least order that meets the case's tolerance.
ORDER = 5


def cluster(task: Task) -> None:
    case = task.case
    cylinders, (k,), probes = case["scatterers"][0], case["harmonic"]["omega"], case["probes"]["points"]
    centres = np.loadtxt(task.folder / cylinders["centres"], delimiter=",", skiprows=1)
    direction = case["incident"]["direction"]
    wave_vector = k * np.array([math.cos(direction), math.sin(direction), 0])
    air, hard = acoustotreams.AcousticMaterial(), acoustotreams.AcousticMaterial(rho=np.inf, c=0, ct=0)
    with task.timed():
        single = acoustotreams.AcousticTMatrixC.cylinder(0, ORDER, k, cylinders["radius"], [hard, air])
        uncoupled = acoustotreams.AcousticTMatrixC.cluster([single] * len(centres), np.pad(centres, ((0, 0), (0, 1))))
        incident = acoustotreams.plane_wave_scalar(wave_vector, k0=k, material=air)
        # One right-hand side is cheaper than interaction.solve(), which finds the whole cluster's T-matrix.
        coefficients = uncoupled.sca(incident)
        coefficients[:] = np.linalg.solve(np.asarray(uncoupled.interaction()), np.asarray(coefficients))
        points = np.pad(np.array(probes, float), ((0, 0), (0, 1)))
        field = [np.asarray(coefficients.pfield(point)).item() + np.exp(1j * wave_vector @ point) for point in points]
    rows = ((k, *probe, value.real, value.imag) for probe, value in zip(probes, field, strict=True))
    task.write("harmonic.csv", "omega,x,y,potential_real,potential_imag", rows)


if __name__ == "__main__":
    serve({"array-100-harmonic": cluster})
