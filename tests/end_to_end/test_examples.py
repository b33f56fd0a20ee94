"""The files in prm/ and the tutorial work as their text says."""
import re
import shlex
import shutil
import subprocess
import unittest

from harness import ROOT, Case

EXAMPLES = sorted((ROOT / "prm").glob("*.prm"))


def method_of(example):
    return re.search(r"^# Run: ([a-z-]+)", example.read_text(encoding="utf-8"), re.M)[1]


class Examples(Case):
    def test_each_validates_without_a_warning(self):
        self.assertGreater(len(EXAMPLES), 10)
        for example in EXAMPLES:
            with self.subTest(example.name):
                result = self.execute(method_of(example), example, "--validate")
                self.assertNotIn("Warning", result.stdout + result.stderr)

    def test_each_is_listed_and_each_method_has_one(self):
        listed = re.findall(r"\(\.\./prm/([\w-]+\.prm)\)",
                            (ROOT / "docs/examples.md").read_text(encoding="utf-8"))
        self.assertEqual(set(listed), {example.name for example in EXAMPLES})
        for main in (ROOT / "apps").glob("*-*.cc"):
            self.assertEqual(method_of(ROOT / "prm" / f"{main.stem}.prm"), main.stem)

    def test_nafems_t3_meets_its_target(self):
        self.execute("heat-jamet", ROOT / "prm/nafems-t3.prm")
        self.assertAlmostEqual(self.summary()["probes"][0], 36.60, delta=0.01)

    @unittest.skipUnless(shutil.which("gmsh"), "needs gmsh")
    def test_the_tutorial_gives_the_temperatures_that_it_states(self):
        text = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
        blocks = {kind: re.findall(f"```{kind}\n(.*?)```", text, re.S)
                  for kind in ("geo", "prm", "sh")}
        self.write("wall.geo", blocks["geo"][0])
        self.write("wall.prm", blocks["prm"][0])
        subprocess.run(shlex.split(blocks["sh"][0]), cwd=self.directory, check=True,
                       capture_output=True)
        self.execute(*shlex.split(blocks["sh"][1].splitlines()[-1]))
        stated = re.search(r"is at ([\d.]+) °C opposite the tie, and at\s([\d.]+) °C", text).groups()
        self.assertEqual([f"{value:.1f}" for value in self.summary()["probes"]], list(stated))


if __name__ == "__main__":
    unittest.main()
