"""thalweg linsolve, on systems that are solved by hand."""

from program import ProgramTest

METHODS = ["auto", "direct", "cg", "minres"]


class Linsolve(ProgramTest):
    def matrix(self, rows, name="a.mtx"):
        entries = [f"{i + 1} {j + 1} {v}\n" for i, row in enumerate(rows) for j, v in enumerate(row) if v != 0]
        head = f"%%MatrixMarket matrix coordinate real general\n{len(rows)} {len(rows[0])} {len(entries)}\n"
        return self.file(name, head + "".join(entries))

    def system(self, rows, b):
        return ["linsolve", self.matrix(rows), "--rhs", self.matrix([[v] for v in b], "b.mtx")]

    def test_every_method_gives_the_same_answer_under_the_same_keys(self):
        keys = {"status", "status_code", "message", "method", "reason", "iterations", "evaluations", "seconds"}
        for method in METHODS:
            answer = self.json(*self.system([[4, 1], [1, 3]], [6, 7]), "--method", method)
            self.assertLessEqual(keys, set(answer))
            self.assertEqual(answer["status"], "converged")
            self.assert_near([*answer["x"], answer["objective"]], [1, 2, -10])
            self.assertLessEqual(answer["certificate"]["relative_residual"], 1e-8)

    def test_the_default_right_hand_side_is_said(self):
        path = self.matrix([[4, 1], [1, 3]])
        self.assert_near(self.json("linsolve", path)["x"], [1, 1])
        self.assertIn("A*ones", self.run_program("linsolve", path).stdout)

    def test_direct_picks_a_factorization_that_fits(self):
        def band(below, on, above):
            return [[{-1: below, 0: on, 1: above}.get(j - i, 0) for j in range(20)] for i in range(20)]

        for rows, kind in [
            ([[0, 1], [1, 0]], "lu"),
            (band(-1, 4, -1), "sparse-cholesky"),
            (band(-1, 4, 2), "sparse-lu"),
            ([row[:15] for row in band(-1, 4, 2)], "sparse-qr"),
        ]:
            answer = self.json("linsolve", self.matrix(rows))
            self.assertEqual(answer["factorization"], kind)
            self.assert_near(answer["x"], [1] * len(rows[0]))

    def test_a_tall_system_is_solved_by_least_squares(self):
        answer = self.json(*self.system([[1, 0], [1, 1], [1, 2]], [6, 0, 0]))
        self.assertEqual(answer["certificate"]["kind"], "least_squares")
        self.assert_near([*answer["x"], answer["objective"]], [5, -3, 3])

    def test_no_answer_is_exit_code_one(self):
        singular = self.json(*self.system([[1, 1], [1, 1]], [1, 2]), code=1)
        self.assertIn("singular", singular["message"])
        indefinite = self.json(*self.system([[1, 0], [0, -1]], [1, 2]), "--method", "cg", code=1)
        self.assertIn("not positive definite", indefinite["message"])
        limited = self.json("linsolve", self.matrix([[2]]), "--set", "max_iterations=0", code=1)
        self.assertEqual(limited["status"], "iteration_limit")
        self.assertEqual(self.json("linsolve", self.matrix([[2]]), "--set", "tolerance=0", code=1)["status"], "stalled")

    def test_the_output_can_be_a_right_hand_side(self):
        saved = self.folder / "x.mtx.gz"
        self.run_program(*self.system([[2, 0], [0, 4]], [8, 48]), "-o", saved)
        self.assert_near(self.json("linsolve", self.folder / "a.mtx", "--rhs", saved)["x"], [2, 3])

    def test_mistakes_are_refused(self):
        self.assert_refused("vector of 2 entries", *self.system([[1, 2], [3, 4]], [1, 2, 3]))
        path = self.matrix([[1, 2], [3, 4]])
        self.assert_refused("--method direct", "linsolve", path, "--method", "cg")
        self.assert_refused("auto, direct, cg or minres", "linsolve", path, "--method", "lbfgs")
        self.assert_refused("only option", "linsolve", path, "--method", "direct", "--set", "max_iterations=3")
        self.assert_refused("would replace", "linsolve", path, "-o", path)
        self.assert_refused("line 1", "linsolve", self.file("text.mtx", "1 2 3\n"))
