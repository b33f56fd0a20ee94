"""The pulse problems in DOLFINx, with Crank-Nicolson for heat and Newmark for waves.

The matrices and the spatial factor of the source are assembled once. Each step is a few products
and one solve by conjugate gradients with Jacobi, started from an extrapolation. Prints the probes
at the end time as JSON.
"""

import argparse
import json
import math
from pathlib import Path
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, geometry, mesh
from mpi4py import MPI
from petsc4py import PETSc

PROBES = [
    (0.5, 0.5, 0.5), (0.25, 0.5, 0.5), (0.5, 0.75, 0.25), (0.75, 0.25, 0.5), (0.25, 0.25, 0.75)
]


def amplitude(time: float) -> float:
    return math.sin(4 * math.pi * time) ** 3


def read_tetrahedra(path: str) -> Any:
    """From a Gmsh file of format 2.2 whose nodes are numbered from 1 without gaps."""
    lines = Path(path).read_text().splitlines()
    nodes = lines[lines.index("$Nodes") + 2 : lines.index("$EndNodes")]
    elements = lines[lines.index("$Elements") + 2 : lines.index("$EndElements")]
    cells = [words[-4:] for words in map(str.split, elements) if words[1] == "4"]
    domain = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.tetrahedron, 1))
    points = np.ascontiguousarray(np.loadtxt(nodes)[:, 1:])
    return mesh.create_mesh(MPI.COMM_SELF, np.array(cells, dtype=np.int64) - 1, points, domain)


class Pulse:
    """Degree 2 on the unit cube. Matrices and vectors hold the inner unknowns alone."""

    def __init__(self, cube: Any) -> None:
        self.mesh = cube
        self.space = fem.FunctionSpace(self.mesh, ("Lagrange", 2))
        nodes = self.space.tabulate_dof_coordinates()
        inside = np.all(np.abs(nodes - 0.5) < 0.5 - 1e-9, axis=1)
        self.inner = PETSc.IS().createGeneral(np.flatnonzero(inside).astype(PETSc.IntType))

        u, w = ufl.TrialFunction(self.space), ufl.TestFunction(self.space)
        x = ufl.SpatialCoordinate(self.mesh)
        exact = ufl.dx(metadata={"quadrature_degree": 4})
        self.mass = self.matrix(u * w * exact)
        self.stiffness = self.matrix(ufl.dot(ufl.grad(u), ufl.grad(w)) * exact)
        source = 100 * ufl.exp(-50 * ((x[0] - 0.4) ** 2 + (x[1] - 0.45) ** 2 + (x[2] - 0.55) ** 2))
        accurate = ufl.dx(metadata={"quadrature_degree": 7})
        load = fem.petsc.assemble_vector(fem.form(source * w * accurate))
        self.load = self.zeros()
        self.load.array[:] = load.array[self.inner.indices]

    def zeros(self) -> Any:
        return self.mass.createVecLeft()

    def matrix(self, form: Any) -> Any:
        whole = fem.petsc.assemble_matrix(fem.form(form))
        whole.assemble()
        return whole.createSubMatrix(self.inner, self.inner)

    def solver(self, stiffness_factor: float, tolerance: float) -> Any:
        """For mass + stiffness_factor * stiffness."""
        matrix = self.mass.copy()
        matrix.axpy(stiffness_factor, self.stiffness, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        solver = PETSc.KSP().create(MPI.COMM_SELF)
        solver.setOperators(matrix)
        solver.setType("cg")
        solver.getPC().setType("jacobi")
        solver.setTolerances(rtol=tolerance)
        solver.setInitialGuessNonzero(True)
        return solver

    def probes(self, values: Any) -> list[float]:
        function = fem.Function(self.space)
        function.x.array[self.inner.indices] = values.array
        points = np.array(PROBES)
        near = geometry.compute_collisions(geometry.BoundingBoxTree(self.mesh, 3), points)
        cells = geometry.compute_colliding_cells(self.mesh, near, points)
        return [float(function.eval(x, cells.links(k)[:1])[0]) for k, x in enumerate(points)]


def crank_nicolson(pulse: Pulse, steps: int) -> tuple[Any, int]:
    """(M + step/2 K) mean = M u + step/2 f, and the new u is 2 mean - u."""
    step = 1 / steps
    solver = pulse.solver(step / 2, 1e-7)
    u, mean, right_side = (pulse.zeros() for _ in range(3))
    iterations = 0
    for n in range(steps):
        pulse.mass.mult(u, right_side)
        right_side.axpy(step / 4 * (amplitude(n * step) + amplitude((n + 1) * step)), pulse.load)
        mean.axpby(2.0, -1.0, u)  # extrapolates from the last step
        solver.solve(right_side, mean)
        iterations += solver.getIterationNumber()
        u.axpby(2.0, -1.0, mean)
    return u, iterations


def newmark(pulse: Pulse, steps: int) -> tuple[Any, int]:
    """The average acceleration rule, solved for the new u from its Taylor polynomial."""
    step = 1 / steps
    weight = step**2 / 4
    solver = pulse.solver(weight, 1e-8)  # from so good a start, 1e-7 leaves an error of 7e-4
    u, velocity, acceleration, predicted, right_side = (pulse.zeros() for _ in range(5))
    iterations = 0
    for n in range(steps):
        predicted.waxpy(step, velocity, u)
        predicted.axpy(weight, acceleration)
        velocity.axpy(step / 2, acceleration)
        pulse.mass.mult(predicted, right_side)
        right_side.axpy(weight * amplitude((n + 1) * step), pulse.load)
        u.waxpy(weight, acceleration, predicted)
        solver.solve(right_side, u)
        iterations += solver.getIterationNumber()
        acceleration.waxpy(-1.0, predicted, u)
        acceleration.scale(1 / weight)
        velocity.axpy(step / 2, acceleration)
    return u, iterations


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("equation", choices=["heat", "wave"])
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--cells", type=int, default=24)
    parser.add_argument("--mesh", help="tetrahedra in place of the box of hexahedra")
    options = parser.parse_args()

    if options.mesh:
        pulse = Pulse(read_tetrahedra(options.mesh))
    else:
        cells, shape = options.cells, mesh.CellType.hexahedron
        pulse = Pulse(mesh.create_unit_cube(MPI.COMM_SELF, cells, cells, cells, shape))
    march = crank_nicolson if options.equation == "heat" else newmark
    u, iterations = march(pulse, options.steps)
    print(json.dumps({"probes": pulse.probes(u), "mean_iterations": iterations / options.steps}))


if __name__ == "__main__":
    main()
