"""Runs the built executables as a user would. CTest sets SLABWISE_BUILD and SLABWISE_MPIEXEC."""
import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SLABWISE_BUILD", ROOT / "build")).resolve()
MPIEXEC = os.environ.get("SLABWISE_MPIEXEC", "mpirun")


def command(program, *arguments, ranks=1):
    """The words that start `program`, a name in build/bin or an absolute path."""
    launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, str(BUILD / "bin" / program), *map(str, arguments)]


def settings(*entries):
    """Flags for entries such as "Time/Slabs=40"."""
    return [word for entry in entries for word in ("--set", entry)]


class Case(unittest.TestCase):
    """A test with an empty working directory of its own, `self.directory`."""

    def setUp(self):
        directory = tempfile.TemporaryDirectory(prefix="slabwise-")
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def write(self, name, text):
        path = self.directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def start(self, program, *arguments, ranks=1, **popen):
        """Returns the running process, which does not outlive the test."""
        process = subprocess.Popen(
            command(program, *arguments, ranks=ranks), cwd=self.directory,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace", **popen)
        self.addCleanup(_end, process)
        return process

    def finish(self, process, status=0, timeout=120):
        """Waits for `process`, checks its exit status, and returns its stdout and stderr."""
        stdout, stderr = process.communicate(timeout=timeout)
        self.assertEqual(process.returncode, status, f"{process.args}\n{stdout}\n{stderr}")
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def execute(self, program, *arguments, ranks=1, status=0, timeout=120, **popen):
        """`start`, then `finish`."""
        return self.finish(self.start(program, *arguments, ranks=ranks, **popen), status, timeout)

    def assert_one_error(self, result, *words):
        """Standard error holds exactly one message of ours, and each of `words`."""
        errors = [line for line in result.stderr.splitlines() if line.startswith("Error")]
        self.assertEqual(len(errors), 1, result.stderr)
        for word in words:
            self.assertIn(word, result.stderr)

    def summary(self, output="output"):
        return json.loads((self.directory / output / "summary.json").read_text(encoding="utf-8"))

    def table(self, path):
        """The rows of a CSV file, as dictionaries of text."""
        with open(self.directory / path, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))


def _end(process):
    # mpirun passes SIGTERM on to its ranks; SIGKILL would leave them running.
    with process:
        process.terminate()
        try:
            process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            process.kill()
