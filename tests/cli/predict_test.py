"""thalweg fit with penalties, tables and paths, and thalweg predict."""

import csv
import io
import json
import math

from program import ProgramTest

# The features are orthogonal with mean square 1, and the least-squares weights are 3 and 0.5 with the intercept 10.
PLOTS = "rain,yield,sun\n1,13.5,1\n1,12.5,-1\n-1,7.5,1\n-1,6.5,-1\n"


class Penalties(ProgramTest):
    def fit(self, *arguments):
        return self.json("fit", self.file("plots.csv", PLOTS), "--label=yield", "--intercept", *arguments)

    def test_the_lasso_and_the_elastic_net_spare_the_intercept(self):
        self.assert_near(self.fit("--l1", 1)["x"], [2, 0, 10])
        result = self.fit("--l1", 0.25, "--l2", 1)
        self.assert_near(result["x"], [2.75 / 2, 0.25 / 2, 10], 1e-5)
        self.assertEqual(result["names"], {"features": ["rain", "sun"], "label": "yield"})

    def test_a_path_starts_without_weights_and_ends_at_l1(self):
        path = self.fit("--path", "--path-points=3", "--l1", 0.03)["path"]
        self.assert_near([point["l1"] for point in path], [3, 0.3, 0.03])
        self.assertEqual([point["nonzeros"] for point in path], [0, 2, 2])
        self.assert_near(path[1]["values"], [2.7, 0.2, 10], 1e-5)

    def test_huber_limits_the_pull_of_an_outlier(self):
        data = self.file("outlier", "0 1:1\n" * 4 + "1000 1:1\n")
        self.assert_near(self.json("fit", data, "--loss=huber", "--huber-delta=2")["x"], [0.5], 1e-5)
        self.assert_refused("needs --loss huber", "fit", data, "--huber-delta=2")

    def test_hinge_finds_the_widest_margin(self):
        data = self.file("gap", "-1 1:1\n-1 1:0\n1 1:3\n1 1:5\n")
        self.assert_near(self.json("fit", data, "--loss=hinge", "--l2=0.01", "--intercept")["x"], [1, -2], 1e-3)

    def test_bad_flags_are_refused(self):
        data = self.file("plots.csv", PLOTS)
        self.assert_refused("--l1 is -1", "fit", data, "--l1=-1")
        self.assert_refused("no column 'crop'", "fit", data, "--label=crop")
        self.assert_refused("csv or libsvm", "fit", data, "--format=xlsx")


class Predict(ProgramTest):
    def model(self, name, content, *arguments):
        self.run_program("fit", self.file(name, content), "-o", self.folder / "model.json.gz", *arguments)
        return self.folder / "model.json.gz"

    def test_columns_go_by_name_and_the_label_may_be_missing(self):
        model = self.model("plots.csv", PLOTS, "--label=2", "--intercept")
        result = self.json("predict", model, self.file("new.csv", "plot,sun,rain\nnorth,4,2\n"))
        self.assert_near(result["predictions"], [18], 1e-4)
        self.assertNotIn("root_mean_squared_error", result)
        self.assertLess(self.json("predict", model, self.folder / "plots.csv")["root_mean_squared_error"], 1e-5)

    def test_chosen_features_leave_the_other_columns_unread(self):
        rows = zip(PLOTS.splitlines(), ["plot", "north", "", "7", "n/a"], strict=True)
        noted = "".join(f"{row},{note}\n" for row, note in rows)
        model = self.model("noted.csv", noted, "--label=2", "--features=sun,rain", "--intercept")
        table = self.folder / "noted.csv"
        self.assertLess(self.json("predict", model, table)["root_mean_squared_error"], 1e-5)
        curve = self.json("curve-fit", table, "--model=a+b*rain", "--label=yield", "--features=rain")
        self.assert_near(curve["x"], [10, 3], 1e-6)
        self.assert_refused("requires --label", "fit", table, "--features=sun")
        self.assert_refused("no column 'crop'", "fit", table, "--features=sun", "--label=crop")
        self.assert_refused("both the label and a feature", "fit", table, "--features=sun", "--label=sun")

    def test_classes_with_their_probabilities(self):
        model = self.model("odds", "4 1:1\n" * 3 + "2 1:1\n")
        result = self.json("predict", model, "-", "--probabilities", input="4 1:1 9:5\n4 1:-2\n")
        self.assertEqual((result["predictions"], result["accuracy"]), ([4, 2], 0.5))
        self.assert_near(result["probabilities"][0], [0.25, 0.75], 1e-5)
        self.assert_near(result["probabilities"][1], [0.9, 0.1], 1e-5)

    def test_class_names_stay_text(self):
        names = ["=1+1", 'a "b", c', "plain"]
        table = io.StringIO()
        csv.writer(table).writerows([["x", "kind"], *zip([-3, 0, 3], names)])
        model = self.model("kinds.csv", table.getvalue(), "--l2=0.001", "--intercept")
        self.assertEqual(self.json("predict", model, self.folder / "kinds.csv")["predictions"], names)
        self.run_program("predict", model, self.folder / "kinds.csv", "--probabilities", "-o", self.folder / "out.csv")
        rows = list(csv.reader(io.StringIO((self.folder / "out.csv").read_text())))
        self.assertEqual([row[0] for row in rows], ["prediction", "'=1+1", *names[1:]])
        self.assertAlmostEqual(math.fsum(map(float, rows[1][1:])), 1)

    def test_a_damaged_or_later_model_is_refused(self):
        data = self.file("data", "1 1:1\n")
        whole = {"format": "thalweg-model", "version": 1, "loss": "squared", "weights": [[2]], "intercepts": [1]}
        self.assertEqual(self.json("predict", self.file("model", json.dumps(whole)), data)["predictions"], [3])
        for change, cause in [({"version": 2}, "format version 2"), ({"intercepts": []}, "for each output")]:
            self.assert_refused(cause, "predict", self.file("model", json.dumps(whole | change)), data)
        self.assert_refused("is no model", "predict", self.file("model", json.dumps(whole)[:-9]), data)
        self.assert_refused(
            "logistic or the softmax", "predict", self.file("model", json.dumps(whole)), data, "--probabilities"
        )
