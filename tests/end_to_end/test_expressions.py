"""Expressions as a whole run uses them."""
import unittest

from harness import Case, settings


class Expressions(Case):
    def final_value(self, left):
        """u at the middle of [left, left + 1], under a source that rises to 1 at t = left."""
        case = self.write("case.prm", "set Dimension = 1\n")
        self.execute("heat-jamet", case, *settings(
            f"Mesh/Lower corner={left}", f"Mesh/Upper corner={left + 1}", "Output/Fields=none",
            "Problem/Source=exp(t - x)", f"Time/Nodes=0, {left - 30}, {left - 5}, {left}",
            f"Output/Probes={left + 0.5}"))
        return self.summary()["probes"][0]

    def test_an_exponential_is_not_split_into_factors_that_overflow(self):
        near = self.final_value(35)
        self.assertGreater(near, 0.01)
        self.assertAlmostEqual(self.final_value(1000) / near, 1, delta=1e-8)


if __name__ == "__main__":
    unittest.main()
