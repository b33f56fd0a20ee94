"""Runs the examples and remakes their pictures in docs/images.

    xvfb-run -a /usr/bin/python3 scripts/example_pictures.py [NAME...]

It needs the executables in build/bin, python3-vtk9 and python3-matplotlib.
"""
import io
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable, Dict, Tuple
from xml.etree import ElementTree

import numpy as np
import vtk
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from PIL import Image
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

ROOT = Path(__file__).resolve().parents[1]
CELSIUS = "temperature (°C)"


def read_probes(output: Path) -> Tuple[Any, Any]:
    """The times, and a row of values for each probe."""
    table = np.loadtxt(output / "probes.csv", delimiter=",", skiprows=1).T
    return table[0], table[1:]


def read_surface(output: Path, time: float) -> Any:
    """The visible surface at the output nearest to `time`, as small triangles."""
    files = ElementTree.parse(output / "solution.pvd").findall(".//DataSet")
    nearest = min(files, key=lambda file: abs(float(file.attrib["timestep"]) - time))
    reader = vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(output / nearest.attrib["file"]))
    surface = vtk.vtkDataSetSurfaceFilter()
    surface.SetInputConnection(reader.GetOutputPort())
    surface.SetNonlinearSubdivisionLevel(2)
    triangles = vtk.vtkTriangleFilter()
    triangles.SetInputConnection(surface.GetOutputPort())
    triangles.Update()
    return triangles.GetOutput()


def draw_plane(axes: Any, surface: Any, scale: float = 1.0, **style: Any) -> Any:
    points = vtk_to_numpy(surface.GetPoints().GetData())
    triangles = vtk_to_numpy(surface.GetPolys().GetData()).reshape(-1, 4)[:, 1:]
    values = scale * vtk_to_numpy(surface.GetPointData().GetArray("u"))
    axes.set_aspect("equal")
    axes.margins(0)
    return axes.tripcolor(points[:, 0], points[:, 1], triangles, values, shading="gouraud", **style)


def draw_solid(axes: Any, surface: Any, direction: Tuple[float, float, float]) -> Any:
    surface.GetPointData().SetActiveScalars("u")
    limits = surface.GetScalarRange()
    table = vtk.vtkLookupTable()
    table.SetTable(numpy_to_vtk(colormaps["plasma"](np.arange(256), bytes=True), deep=True))
    mapper = vtk.vtkPolyDataMapper()
    mapper.SetInputData(surface)
    mapper.SetLookupTable(table)
    mapper.SetScalarRange(limits)
    mapper.InterpolateScalarsBeforeMappingOn()
    actor = vtk.vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().SetAmbient(0.4)
    actor.GetProperty().SetDiffuse(0.7)
    renderer = vtk.vtkRenderer()
    renderer.AddActor(actor)
    renderer.SetBackground(1, 1, 1)
    renderer.GetActiveCamera().SetPosition(direction)
    renderer.GetActiveCamera().SetViewUp(0, 0, 1)
    renderer.ResetCamera()
    window = vtk.vtkRenderWindow()
    window.AddRenderer(renderer)
    window.SetSize(600, 600)
    window.SetOffScreenRendering(True)
    window.Render()
    capture = vtk.vtkWindowToImageFilter()
    capture.SetInput(window)
    capture.Update()
    pixels = vtk_to_numpy(capture.GetOutput().GetPointData().GetScalars())
    axes.imshow(pixels.reshape(600, 600, 3), origin="lower")
    axes.set_axis_off()
    return ScalarMappable(Normalize(*limits), "plasma")


def quickstart(figure: Figure, output: Path) -> None:
    panels = figure.subplots(1, 3)
    for axes, time in zip(panels, (6, 15, 24)):
        colours = draw_plane(axes, read_surface(output, time), cmap="inferno", vmin=20, vmax=500)
        axes.set_title(f"t = {time} s")
        axes.set_axis_off()
    figure.colorbar(colours, ax=panels, label=CELSIUS, shrink=0.8)


def nafems_t3(figure: Figure, output: Path) -> None:
    times, (probe,) = read_probes(output)
    axes = figure.subplots()
    axes.plot(times, 100 * np.sin(np.pi * times / 40), "--", color="gray", label="heated end")
    axes.plot(times, probe, label="x = 0.08 m")
    axes.plot(32, 36.60, "ko", fillstyle="none", label="target: 36.60")
    axes.set(xlabel="time (s)", ylabel=CELSIUS)
    axes.legend()


def heat_sink(figure: Figure, output: Path) -> None:
    left, right = figure.subplots(1, 2)
    figure.colorbar(draw_solid(left, read_surface(output, 105), (0.45, -1, -0.55)), ax=left)
    left.set_title("from below, t = 105 s")
    times, (chip, fin) = read_probes(output)
    right.plot(times, chip, label="chip")
    right.plot(times, fin, "--", label="tip of a fin")
    right.set(xlabel="time (s)", ylabel=CELSIUS)
    right.legend()


def layered_ground(figure: Figure, output: Path) -> None:
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    surface = read_surface(output, 0.55)
    colours = draw_plane(left, surface, 1e3, cmap="RdBu_r", vmin=-0.4, vmax=0.4)
    figure.colorbar(colours, ax=left, label="displacement (mm)", location="bottom", shrink=0.6)
    points = vtk_to_numpy(surface.GetPoints().GetData())
    triangles = vtk_to_numpy(surface.GetPolys().GetData()).reshape(-1, 4)[:, 1:]
    layers = vtk_to_numpy(surface.GetCellData().GetArray("material"))
    centres = points[triangles].mean(axis=1)
    levels = np.unique(layers)[:-1] + 0.5
    left.tricontour(centres[:, 0], centres[:, 1], layers, levels, colors="k", linewidths=0.6)
    left.set(title="t = 0.55 s", xlabel="x (m)", ylabel="y (m)")

    times, traces = read_probes(output)
    for k, trace in enumerate(traces, start=1):
        curve = 100 * (k + 0.8 * trace / np.abs(trace).max())
        right.plot(curve, times, "k", linewidth=0.6)
        right.fill_betweenx(times, 100 * k, curve, curve > 100 * k, color="k", linewidth=0)
    right.set(title="each trace to its own scale", xlabel="receiver at x (m)", ylabel="time (s)",
              ylim=(times[-1], 0))


def scattering(figure: Figure, output: Path) -> None:
    panels = figure.subplots(1, 2, sharey=True)
    for axes, time in zip(panels, (1.6, 2.6)):
        colours = draw_plane(axes, read_surface(output, time / 1000), cmap="RdBu_r", vmin=-1, vmax=1)
        axes.set(title=f"t = {time} ms", xlabel="x (m)", facecolor="black")
    figure.colorbar(colours, ax=panels, label="pressure (Pa)", shrink=0.7)


EXAMPLES: Dict[str, Tuple[str, Callable[[Figure, Path], None]]] = {
    "quickstart": ("heat-jamet", quickstart),
    "nafems-t3": ("heat-jamet", nafems_t3),
    "heat-sink": ("heat-jamet", heat_sink),
    "layered-ground": ("wave-french-peterson", layered_ground),
    "scattering": ("wave-johnson", scattering),
}


def remake(name: str) -> None:
    method, draw = EXAMPLES[name]
    figure = Figure(figsize=(9, 3.3), dpi=100, layout="constrained")
    with tempfile.TemporaryDirectory() as output:
        subprocess.run([ROOT / "build/bin" / method, ROOT / f"prm/{name}.prm", "--output", output],
                       check=True)
        draw(figure, Path(output))
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    # A palette makes the file a third of the size.
    Image.open(picture).convert("RGB").quantize(256).save(ROOT / f"docs/images/{name}.png",
                                                         optimize=True)


if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(EXAMPLES):
        sys.exit(f"The names are {', '.join(EXAMPLES)}.")
    for example in sys.argv[1:] or EXAMPLES:
        remake(example)
