"""What release 1.0 of the program wrote still opens. tests/abi/frozen_client.c does the same for the library."""

import json
import math

from program import DOCS, ProgramTest

STORED = DOCS.parent / "tests/abi/stored"


class Stored(ProgramTest):
    def test_a_fitted_model(self):
        model = json.loads((STORED / "plants.json").read_text())
        answer = self.json(
            "predict", STORED / "plants.json", self.file("new.csv", "light,water\n7,2\n"), "--probabilities"
        )
        score = model["intercepts"][0] + 2 * model["weights"][0][0] + 7 * model["weights"][0][1]
        self.assertEqual(answer["predictions"], ["tall" if score > 0 else "short"])
        self.assertAlmostEqual(answer["probabilities"][0][1], 1 / (1 + math.exp(-score)))

    def test_an_answer_in_json_in_any_encoding(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            copy = self.folder / "plan.json"
            copy.write_text((STORED / "plan.json").read_text(), encoding)
            self.assertEqual(self.json("check", STORED / "plan.mps", copy)["proven"], "optimality")
