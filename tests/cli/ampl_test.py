"""thalweg STUB -AMPL, and .nl files in the other commands."""

import json
import os

from program import ProgramTest


def model(side):
    """Minimizes x + y subject to x^2 + y^2 <= side, from (1, 0.5)."""
    header = "g3 1 1 0| 2 1 1 0 0| 1 0| 0 0| 2 0 0| 0 0 0 1| 0 0 0 0 0| 2 2| 0 0| 0 0 0 0 0"
    body = f"C0|o0|o5|v0|n2|o5|v1|n2|O0 0|n0|x2|0 1|1 0.5|r|1 {side}|b|3|3|k1|1|J0 2|0 0|1 0|G0 2|0 1|1 1"
    return f"{header}|{body}|".replace("|", "\n")


class AmplTest(ProgramTest):
    def answer(self, text, *arguments, options=""):
        """Returns the message, the numbers after it, and the solve code."""
        self.file("disc.nl", text)
        self.run_program(self.folder / "disc", "-AMPL", *arguments, env={**os.environ, "thalweg_options": options})
        message, rest = (self.folder / "disc.sol").read_text().split("\n\nOptions\n")
        numbers, code = rest.split("objno 0 ")
        return message, [float(word) for word in numbers.split()], int(code)

    def test_the_answer_has_the_options_the_sizes_the_duals_and_the_point(self):
        message, numbers, code = self.answer(model(2))
        self.assertIn("converged", message)
        # The optimum is -sqrt(2 side), whose derivative at 2 is -1/2.
        self.assert_near(numbers, [3, 1, 1, 0, 1, 1, 2, 2, -0.5, -1, -1], 1e-5)
        self.assertEqual(code, 0)

    def test_arguments_win_over_the_environment(self):
        self.assertEqual(self.answer(model(2), options="max_iterations 1")[2], 400)
        message, _, code = self.answer(model(2), "max_iterations=99", options="max_iterations=1 method=barrier")
        self.assertEqual(code, 0)
        self.assertIn("barrier", message)

    def test_local_infeasibility_has_a_code_of_its_own(self):
        message, _, code = self.answer(model(-1))
        self.assertIn("stalled", message)
        self.assertEqual(code, 201)

    def test_bad_input_leaves_no_answer(self):
        path = self.file("disc.nl", model(2))
        self.assert_refused("colour", path, "-AMPL", "colour=red")
        self.assert_refused("has no value", path, "-AMPL", "tolerance")
        self.assert_refused("line 13", self.file("disc.nl", model(2).replace("o5\nv0", "o999\nv0")), "-AMPL")
        self.assertFalse((self.folder / "disc.sol").exists())

    def test_solve_reads_the_file_too(self):
        path = self.file("disc.nl", model(2))
        answer = self.json("solve", path)
        self.assertEqual(answer["method"], "nonlinear-interior-point")
        self.assert_near([answer["objective"], *answer["x"]], [-2, -1, -1], 1e-5)
        self.run_program("solve", path, "-o", self.folder / "answer.json")
        self.assert_near(json.loads((self.folder / "answer.json").read_text())["x"], [-1, -1], 1e-5)
        self.assert_refused("nonlinear", "convert", path, self.folder / "disc.mps")
