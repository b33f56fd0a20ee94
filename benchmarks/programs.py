"""Starts the programs that run.py compares, and reads what they report."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
Record = dict[str, Any]


def timed(command: list[str], ranks: int = 1) -> tuple[str, float]:
    """The output of the command, and the seconds from its start to its exit."""
    if ranks > 1:
        command = ["mpirun", "-np", str(ranks), *command]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} ended with status {done.returncode}:\n{done.stderr}")
    return done.stdout, seconds


def last_record(command: list[str]) -> Record:
    """The JSON on the command's last line, with the seconds of the whole process as `wall`."""
    output, seconds = timed(command)
    return {**json.loads(output.splitlines()[-1]), "wall": seconds}


class Programs:
    def __init__(self, build: Path) -> None:
        self.build = build

    def run(self, method: str, case: str, settings: list[str], ranks: int = 1) -> Record:
        """The run's summary, with the seconds of the whole process as `wall`."""
        with tempfile.TemporaryDirectory() as output:
            command = [str(self.build / "bin" / method), str(HERE / case), "--output", output]
            for setting in settings:
                command += ["--set", setting]
            _, seconds = timed(command, ranks)
            return {**json.loads(Path(output, "summary.json").read_text()), "wall": seconds}

    def wall(self, method: str, case: str, settings: list[str]) -> float:
        return float(self.run(method, case, settings)["wall"])

    def mesh(self, part: str, size: float, old: bool = False) -> Path:
        """Gmsh makes it once. `old` asks for format 2.2, which the peer reads."""
        path = self.build / "benchmarks" / f"{part}-{size:g}{'-2.2' if old else ''}.msh"
        if not path.exists():
            command = ["gmsh", "-3", str(HERE / "parts" / f"{part}.geo"), "-o", str(path)]
            timed([*command, "-setnumber", "size", str(size), "-format", "msh2" if old else "msh4"])
        return path

    def peer(self, equation: str, steps: int, mesh_option: str) -> Record:
        command = [sys.executable, str(HERE / "dolfinx_pulse.py"), equation]
        return last_record([*command, f"--steps={steps}", mesh_option])

    def record(self, benchmark: str, arguments: list[str]) -> Record:
        return last_record([str(self.build / "benchmarks" / f"benchmark-{benchmark}"), *arguments])

    def leapfrog(self, case: str, settings: list[str], steps: int) -> Record:
        return self.record("leapfrog", [str(HERE / case), str(steps), *settings])

    def slabs(self, options: list[str], ranks: int) -> list[Record]:
        output, _ = timed([str(self.build / "benchmarks" / "benchmark-slab"), *options], ranks)
        runs = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
        for run in runs:
            if not run["converged"]:
                sys.exit(f"A slab solve did not converge: {run}")
        return runs

    def kernels(self) -> None:
        program = self.build / "benchmarks" / "benchmark-kernels"
        if not program.exists():
            sys.exit("The kernel benchmarks need Google Benchmark. Install it and configure again.")
        subprocess.run([str(program), "--benchmark_counters_tabular=true"], check=True)
