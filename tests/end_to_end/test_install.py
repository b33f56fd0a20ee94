"""Installs Slabwise, moves the installation, and builds the example method against it."""
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, Case, settings

CACHE = dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE))


def output_of(*words):
    result = subprocess.run(list(map(str, words)), stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        raise AssertionError(f"{words}\n{result.stdout}")
    return result.stdout


class Installation(Case):
    @classmethod
    def setUpClass(cls):
        directory = tempfile.TemporaryDirectory(prefix="slabwise-")
        cls.addClassCleanup(directory.cleanup)
        root = Path(directory.name).resolve()
        cmake = CACHE["CMAKE_COMMAND"]
        cls.prefix = root / "moved prefix"
        output_of(cmake, "--install", BUILD, "--prefix", root / "prefix")
        os.rename(root / "prefix", cls.prefix)

        cls.data = cls.prefix / "share" / "slabwise"
        cls.example = cls.data / "examples" / "heat-theta"
        inherited = ["CMAKE_CXX_COMPILER", "CMAKE_MAKE_PROGRAM", "MPI_CXX_COMPILER", "Eigen3_DIR"]
        output_of(cmake, "-S", cls.example, "-B", root / "client", "-G", CACHE["CMAKE_GENERATOR"],
                  f"-DCMAKE_PREFIX_PATH={cls.prefix}",
                  *(f"-D{name}={CACHE[name]}" for name in inherited if name in CACHE))
        output_of(cmake, "--build", root / "client")
        cls.theta = root / "client" / "heat-theta"

    def test_an_installed_example_runs(self):
        self.execute(self.prefix / "bin" / "heat-jamet", self.data / "prm" / "quickstart.prm",
                     "--output", "output", *settings("Time/Slabs=2"))
        self.assertEqual(self.summary()["status"], "finished")
        self.assertTrue((self.directory / "output" / "solution.pvd").is_file())

    @unittest.skipUnless(shutil.which("ldd"), "needs ldd")
    def test_executables_load_the_installed_library(self):
        libraries = output_of("ldd", self.prefix / "bin" / "heat-jamet")
        self.assertRegex(libraries, rf"libslabwise\S* => {re.escape(str(self.prefix))}/")

    def test_headers_include_no_private_dependency(self):
        headers = list((self.prefix / "include").rglob("*.h"))
        self.assertGreater(len(headers), 10)
        for header in headers:
            for name in re.findall(r'#include [<"](.*/.*)[>"]', header.read_text(encoding="utf-8")):
                self.assertTrue(name.startswith("Eigen/") or (self.prefix / "include" / name).exists(),
                                f"{header} includes {name}")

    def solve(self, *entries):
        self.execute(self.theta, self.example / "order.prm", *settings(*entries))
        return self.summary()

    def test_the_new_method_has_its_order(self):
        for degree in (2, 3):
            coarse, fine = (self.solve(f"Discretization/Time degree={degree}",
                                       f"Time/Slabs={slabs}")["errors"]["u_max"]
                            for slabs in (20, 40))
            self.assertAlmostEqual(math.log2(coarse / fine), degree + 1, delta=0.15)

    def test_the_new_method_halves_a_stiff_mode(self):
        summary = self.solve("Problem/Conductivity=1e9", "Problem/Source=0", "Time/Slabs=3",
                             "Output/Probes=0.5")
        self.assertAlmostEqual(summary["probes"][0], 0.5**3, delta=1e-6)


if __name__ == "__main__":
    unittest.main()
