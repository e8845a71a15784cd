"""Runs the thalweg program that the environment variable THALWEG names."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["THALWEG"]
DOCS = Path(__file__).resolve().parents[2] / "docs"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, content):
        path = self.folder / name
        path.write_text(content)
        return path

    def run_program(self, *arguments, code=0, **options):
        done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, check=False, **options)
        self.assertEqual(done.returncode, code, done.stdout + done.stderr)
        return done

    def json(self, *arguments, **options):
        return json.loads(self.run_program(*arguments, "--json", **options).stdout)

    def assert_refused(self, cause, *arguments):
        done = self.run_program(*arguments, code=2)
        self.assertIn(cause, done.stderr)
        self.assertEqual(done.stdout, "")

    def assert_near(self, actual, expected, delta=1e-6):
        self.assertEqual(len(actual), len(expected))
        for a, b in zip(actual, expected):
            self.assertAlmostEqual(a, b, delta=delta)
