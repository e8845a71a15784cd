"""thalweg minimize and curve-fit."""

import math

from program import DOCS, ProgramTest

ROSENBROCK = "100*(y-x^2)^2+(1-x)^2"


class MinimizeTest(ProgramTest):
    def test_a_formula_from_a_start(self):
        answer = self.json("minimize", ROSENBROCK, "--start", "x=-1.2,y=1")
        self.assert_near([answer["values"]["x"], answer["values"]["y"]], [1, 1])
        self.assertRegex(self.run_program("minimize", "(x-3)^2").stdout, r"values +x = 3\n")

    def test_bounds_and_constraints(self):
        answer = self.json("minimize", "-x-y", "--bounds", "x=:0.6", "--subject-to", "x^2+y^2 <= 1")
        self.assert_near([*answer["x"], *answer["multipliers"]], [0.6, 0.8, -1 / 1.6], 1e-5)

    def test_mistakes_are_named(self):
        self.assert_refused("column 5 of the formula", "minimize", "x + * y")
        self.assert_refused("column 4 of the formula", "minimize", "-x+")
        self.assert_refused("the variables are x", "minimize", "x^2", "--start", "z=1")
        self.assert_refused("NAME=NUMBER", "minimize", "x^2", "--start", "x=1,5")
        self.assert_refused("twice", "minimize", "x^2", "--start", "x=1,x=2")
        self.assert_refused("LOWER:UPPER", "minimize", "x^2", "--bounds", "x=2:1")
        self.assert_refused("no variable", "minimize", "2")

    def test_no_answer_without_a_minimum(self):
        self.assertNotEqual(self.json("minimize", "x", code=1)["status"], "converged")
        self.assertEqual(self.json("minimize", "log(x)", code=1)["status"], "oracle_failed")


class CurveFitTest(ProgramTest):
    def test_a_line_has_the_errors_of_its_regression(self):
        for text, model in [("t,v\n0,1\n1,3\n2,2\n3,4\n", "a+b*t"), ("0,1\n1,3\n2,2\n3,4\n", "a+b*x")]:
            answer = self.json("curve-fit", self.file("line.csv", text), "--model", model)
            self.assert_near([*answer["x"], *answer["standard_errors"]], [1.3, 0.8, 0.63**0.5, 0.18**0.5])

    def test_the_example_from_its_default_start(self):
        summary = self.run_program("curve-fit", DOCS / "examples/growth.csv", "--model", "a*(1-exp(-b*x))").stdout
        # As from SciPy's curve_fit.
        self.assertRegex(summary, r"a = 197\.8676\d* +± 0\.9274\n +b = 0\.1301334\d* +± 0\.001496")

    def test_a_peak_far_from_the_usual_start(self):
        rows = "".join(f"{x},{7 * math.exp(-((x - 812) ** 2) / 72)}\n" for x in range(790, 835, 4))
        arguments = ["curve-fit", self.file("peak.csv", "x,y\n" + rows), "--model", "h*exp(-(x-m)^2/(2*s^2))"]
        height, middle, width = self.json(*arguments)["x"]
        self.assert_near([height, middle, abs(width)], [7, 812, 6])
        self.assertIn("--start", self.run_program(*arguments, "--start", "m=2", code=1).stdout)

    def test_mistakes_are_named(self):
        table = self.file("t.csv", "t,u,v\n0,1,1\n1,2,3\n2,2,2\n3,0,4\n")
        self.assert_refused("none of the columns, which are t, u", "curve-fit", table, "--model", "a*z")
        self.assert_refused("is to predict", "curve-fit", table, "--model", "a*v")
        self.assert_refused("would replace", "curve-fit", table, "--model", "a*t", "--history", table)
        self.assertIn("not determined", self.run_program("curve-fit", table, "--model", "(a+b)*t").stdout)
