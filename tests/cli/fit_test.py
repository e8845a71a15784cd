"""thalweg fit and thalweg methods."""

import json
import math
import os
import pty
import random
import signal
import subprocess

from program import DOCS, PROGRAM, ProgramTest

LINE = "3 1:1\n5 1:2\n7 1:3\n"


class Fit(ProgramTest):
    def test_squared_loss_finds_the_line(self):
        result = self.json("fit", self.file("line", LINE), "--intercept", "--loss", "squared")
        self.assertLessEqual({"status", "objective", "method", "iterations", "seconds", "x"}, result.keys())
        self.assertEqual(result["status"], "converged")
        self.assertLessEqual(result["certificate"]["stationarity"], 1e-6)
        self.assert_near(result["x"], [2, 1], 1e-5)

    def test_ridge_is_half_l2_on_the_mean_loss(self):
        result = self.json("fit", "-", "--loss", "squared", "--l2", 2, input=LINE)
        self.assert_near(result["x"], [(34 / 3) / (14 / 3 + 2)])

    def test_the_larger_label_is_positive_and_the_model_is_saved(self):
        for low, high in [(0, 1), (1, 2), (-1, 1)]:
            model = self.folder / "model.json"
            self.run_program("fit", self.file("odds", f"{high} 1:1\n" * 3 + f"{low} 1:1\n"), "--output", model)
            saved = json.loads(model.read_text())
            self.assertEqual((saved["format"], saved["version"], saved["classes"]), ("thalweg-model", 1, [low, high]))
            self.assert_near(saved["weights"][0], [math.log(3)], 1e-5)

    def test_many_classes_get_softmax_and_the_rate_is_reported(self):
        data = self.file("dice", "1 1:1\n" + "2 1:1\n" * 2 + "5 1:1\n" * 4)
        result = self.json("fit", data, "-o", self.folder / "model.json")
        saved = json.loads((self.folder / "model.json").read_text())
        self.assertEqual((result["loss"], saved["classes"]), ("softmax", [1, 2, 5]))
        scores = [weights[0] for weights in saved["weights"]]
        self.assert_near([score - scores[0] for score in scores], [0, math.log(2), math.log(4)], 1e-4)
        slow = self.run_program("fit", data, "--method=gradient-descent", "--set=step_size=0.5")
        self.assertRegex(slow.stdout, "rate +linear")

    def test_a_limit_exits_with_1(self):
        result = self.json("fit", DOCS / "examples/seedlings.libsvm", "--set", "max_iterations=1", code=1)
        self.assertEqual(result["status"], "iteration_limit")

    def test_bad_input_exits_with_2(self):
        data = self.file("line", LINE)
        self.assert_refused("line 2", "fit", self.file("bad", "1 1:1\n1 x\n"), "--json")
        self.assert_refused("--zero-based", "fit", self.file("zero", "1 0:1\n"))
        self.assert_refused("no features", "fit", self.file("bare", "1\n0\n"))
        self.assert_refused("cannot open", "fit", self.folder / "absent")
        self.assert_refused("did you mean 'lbfgs'", "fit", data, "--method", "lbfgz")
        self.assert_refused("NAME=VALUE", "fit", data, "--set", "tolerance")
        self.assert_refused("l2 is -1", "fit", data, "--l2=-1")
        self.assert_refused("cannot write", "fit", data, "-o", self.folder / "absent" / "model")
        self.assert_refused("would replace", "fit", data, "-o", data)
        self.assert_refused("--frobnicate", "fit", data, "--frobnicate")

    def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_point(self):
        # Columns of very different sizes keep a solve without a preconditioner busy for minutes.
        rng = random.Random(1)
        rows = (" ".join(f"{j}:{rng.random() * 1.05**j:.4g}" for j in range(1, 300)) for _ in range(600))
        data = self.file("slow", "".join(f"{rng.random()} {row}\n" for row in rows))
        settings = ["--set=tolerance=0", "--set=preconditioner=none", "--set=max_iterations=unlimited"]
        screen, terminal = pty.openpty()
        command = [PROGRAM, "fit", data, "--json", "--method=lbfgs", *settings]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as process:
            os.close(terminal)
            self.assertIn(b"iteration", os.read(screen, 200))
            process.send_signal(signal.SIGINT)
            result = json.loads(process.communicate()[0])
        os.close(screen)
        self.assertEqual((process.returncode, result["status"], len(result["x"])), (1, "stopped", 299))
        self.assertLess(result["objective"], 1 / 6)


class Methods(ProgramTest):
    def test_lists_and_describes(self):
        self.assertIn("lbfgs", self.run_program("methods").stdout)
        self.assertIn("memory = 10", self.run_program("methods", "lbfgs").stdout)
        self.assertEqual(self.json("methods")["methods"][0]["name"], "auto")
        self.assertIn("--intercept", self.run_program("fit", "--help").stdout)

    def test_a_lasso_whose_first_working_set_is_complete_takes_one_iteration(self):
        samples = DOCS / "examples" / "seedlings.libsvm"
        answer = self.json("fit", samples, "--loss", "squared", "--l1", 0.02, "--method", "proximal-newton")
        self.assertEqual((answer["status"], answer["iterations"]), ("converged", 1))

    def test_the_reference_page_is_current(self):
        page = self.run_program("methods", "--markdown").stdout
        self.assertEqual(page, (DOCS / "methods.md").read_text(), "run: thalweg methods --markdown > docs/methods.md")
