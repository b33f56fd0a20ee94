"""Shows several runs side by side, at one time and on one colour scale, and saves a picture.

    pvpython scripts/side_by_side.py run-a run-b --field u --picture runs.png

Without a display, put `xvfb-run -a` in front.
"""
import argparse
import math
import os
import sys
from pathlib import Path
from typing import Any, List, NamedTuple, Optional, Tuple

from paraview import simple


class Run(NamedTuple):
    title: str
    time: float
    source: Any


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("runs", nargs="+", type=Path, help="output directories or .pvd files")
    parser.add_argument("--field", default="u", help="u, v or error (default: u)")
    parser.add_argument("--time", type=float,
                        help="each run shows its nearest output (default: the earliest end time)")
    parser.add_argument("--picture", type=Path, default=Path("side-by-side.png"))
    parser.add_argument("--state", type=Path, help="also save a .pvsm file, to open in ParaView")
    parser.add_argument("--columns", type=int, default=3)
    parser.add_argument("--size", type=int, default=500, help="of each view, in pixels")
    arguments = parser.parse_args()
    if arguments.columns < 1 or arguments.size < 100:
        parser.error("--columns must be at least 1, and --size at least 100")
    for file in (arguments.picture, arguments.state):
        if file and not os.access(file.parent, os.W_OK):
            parser.error(f"cannot write {file}: its directory is missing or read-only")
    return arguments


def open_collection(path: Path, field: str) -> Any:
    file = path / "solution.pvd" if path.is_dir() else path
    if not file.is_file():
        raise ValueError(f"{file} does not exist; a run writes solution.pvd unless "
                         "Output/Fields is none")
    reader = simple.PVDReader(FileName=str(file.resolve()))
    reader.UpdatePipeline()
    if field not in reader.PointData.keys():
        raise ValueError(f"{file} has no field '{field}', only {reader.PointData.keys()}")
    return reader


def titles_of(paths: List[Path]) -> List[str]:
    """The directories' names, or the paths as given where those do not tell the runs apart."""
    names = [(path if path.is_dir() else path.parent).resolve().name for path in paths]
    return names if len(set(names)) == len(names) else [str(path) for path in paths]


def open_runs(paths: List[Path], field: str, time: Optional[float]) -> List[Run]:
    readers = [open_collection(path, field) for path in paths]
    times = [list(reader.GetProperty("TimestepValues")) for reader in readers]
    wanted = min(own[-1] for own in times) if time is None else time
    runs = []
    for title, reader, own in zip(titles_of(paths), readers, times):
        nearest = min(own, key=lambda value: abs(value - wanted))
        source = simple.ForceTime(Input=reader, ForcedTime=nearest, registrationName=title)
        source.UpdatePipeline()
        runs.append(Run(title, nearest, source))
    return runs


def common_range(runs: List[Run], field: str) -> Tuple[float, float]:
    """Symmetric about 0 if the field takes both signs to a visible degree."""
    ranges = [run.source.PointData[field].GetRange() for run in runs]
    low, high = min(own[0] for own in ranges), max(own[1] for own in ranges)
    peak = max(-low, high)
    if low == high or min(-low, high) > 0.05 * peak:
        return -(peak or 1.0), peak or 1.0
    return low, high


def as_graph(source: Any, field: str, limits: Tuple[float, float]) -> Any:
    """Lifts a 1D field off its line, to the same scale in every view."""
    bounds = source.GetDataInformation().GetBounds()
    fine = simple.Tessellate(Input=source, OutputDimension=1, MaximumNumberofSubdivisions=4,
                             FieldError=[1e-12 * (limits[1] - limits[0]) ** 2])
    return simple.WarpByScalar(
        Input=fine, Scalars=["POINTS", field], UseNormal=1, Normal=[0, 1, 0],
        ScaleFactor=0.6 * (bounds[1] - bounds[0]) / (limits[1] - limits[0]))


def show(run: Run, field: str, colours: Any, limits: Tuple[float, float]) -> Any:
    view = simple.CreateRenderView(UseColorPaletteForBackground=0, Background=[1, 1, 1],
                                   OrientationAxesVisibility=0, CameraParallelProjection=1)
    bounds = run.source.GetDataInformation().GetBounds()
    dimension = sum(bounds[2 * axis + 1] > bounds[2 * axis] for axis in range(3))
    display = simple.Show(as_graph(run.source, field, limits) if dimension == 1 else run.source, view)
    display.ColorArrayName = ["POINTS", field]
    display.LookupTable = colours
    display.LineWidth = 3
    # High-order cells are drawn flat unless they are subdivided.
    display.NonlinearSubdivisionLevel = 2
    if dimension == 3:
        view.CameraPosition, view.CameraViewUp = [1.0, -1.6, 1.0], [0, 0, 1]
        display.Ambient = 0.3
    else:
        display.Ambient, display.Diffuse = 1, 0
    simple.ResetCamera(view)
    view.CameraParallelScale *= 1.25  # room for the title and the scale

    label = simple.Show(simple.Text(Text=f"{run.title}, t = {run.time:.6g}"), view)
    label.WindowLocation, label.Color, label.FontSize = "Upper Center", [0, 0, 0], 16
    return view


def show_scale(view: Any, field: str, colours: Any) -> None:
    bar = simple.GetScalarBar(colours, view)
    bar.Title, bar.ComponentTitle, bar.Visibility = field, "", 1
    bar.AutoOrient, bar.Orientation, bar.WindowLocation = 0, "Horizontal", "Any Location"
    bar.Position, bar.ScalarBarLength = [0.15, 0.01], 0.7
    bar.TitleColor = bar.LabelColor = [0, 0, 0]
    bar.TitleFontSize = bar.LabelFontSize = 13
    bar.RangeLabelFormat = bar.LabelFormat = "%.3g"
    bar.AutomaticLabelFormat = 0


def split_evenly(layout: Any, cell: int, count: int, vertical: bool) -> List[int]:
    cells = []
    for remaining in range(count, 1, -1):
        (layout.SplitVertical if vertical else layout.SplitHorizontal)(cell, 1 / remaining)
        cells.append(2 * cell + 1)
        cell = 2 * cell + 2
    return [*cells, cell]


def arrange(views: List[Any], columns: int, size: int) -> Any:
    columns = min(columns, len(views))
    rows = math.ceil(len(views) / columns)
    layout = simple.CreateLayout("Side by side")
    cells = [cell for row in split_evenly(layout, 0, rows, vertical=True)
             for cell in split_evenly(layout, row, columns, vertical=False)]
    for k, cell in enumerate(cells):
        layout.AssignView(cell, views[k] if k < len(views) else simple.CreateRenderView(
            UseColorPaletteForBackground=0, Background=[1, 1, 1], OrientationAxesVisibility=0))
    layout.SetSize(columns * size, rows * size)
    return layout


def main() -> None:
    arguments = parse_arguments()
    try:
        runs = open_runs(arguments.runs, arguments.field, arguments.time)
    except ValueError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    limits = common_range(runs, arguments.field)
    colours = simple.GetColorTransferFunction(arguments.field)
    colours.ApplyPreset("Cool to Warm" if limits[0] == -limits[1] else "Viridis (matplotlib)")
    colours.AutomaticRescaleRangeMode = "Never"

    views = [show(run, arguments.field, colours, limits) for run in runs]
    colours.RescaleTransferFunction(*limits)
    show_scale(views[0], arguments.field, colours)
    layout = arrange(views, arguments.columns, arguments.size)
    for k, view in enumerate(views[1:]):
        simple.AddCameraLink(views[0], view, f"camera {k}")
    saved = simple.SaveScreenshot(str(arguments.picture), layout)
    if arguments.state:
        simple.SaveState(str(arguments.state))
    if not saved:
        sys.exit(f"Error: cannot write {arguments.picture}")
    print(f"{arguments.picture}: {arguments.field} from {limits[0]:.6g} to {limits[1]:.6g}")


if __name__ == "__main__":
    # Not sys.exit(main()): that skips pvpython's own shutdown, and ends in an X error.
    main()
