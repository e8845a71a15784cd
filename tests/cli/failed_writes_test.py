"""A disk that fills up, or a kill in the middle of a write, leaves the old file whole."""

import resource
import signal

from program import DOCS, ProgramTest

PLAN = "min\n 2 x + 3 y\nst\n need: x + y >= 4\nend\n"
MATRIX = "%%MatrixMarket matrix array real general\n1 1\n2\n"


def room_for_ten_bytes(then):
    """A write past them fails as on a full disk if the signal is ignored. If not, the process dies in that write."""

    def limit():
        signal.signal(signal.SIGXFSZ, then)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    return limit


class FailedWrites(ProgramTest):
    def commands(self):
        plan, samples = self.file("plan.lp", PLAN), DOCS / "examples/seedlings.libsvm"
        self.run_program("fit", samples, "--l2", 1, "-o", self.folder / "model.json")
        return [
            ("old.sol", "solve", plan, "-o"),
            ("old.bas", "solve", plan, "--write-basis"),
            ("old.mps.gz", "convert", plan),
            ("old.json", "fit", samples, "--l2", 1, "-o"),
            ("old.csv", "predict", self.folder / "model.json", samples, "-o"),
            ("old.mtx", "linsolve", self.file("a.mtx", MATRIX), "-o"),
            *((f"old-{flag}", "minimize", "(x-1)^2", f"--{flag}") for flag in ("output", "report", "plot", "history")),
        ]

    def test_a_full_disk(self):
        for name, *command in self.commands():
            old = self.file(name, "the old content")
            done = self.run_program(*command, old, code=2, preexec_fn=room_for_ten_bytes(signal.SIG_IGN))
            self.assertIn(f"cannot write {old}", done.stderr)
            self.assertEqual(old.read_text(), "the old content")
            self.assertEqual(list(self.folder.glob("*.tmp")), [])

    def test_a_kill(self):
        for name, *command in self.commands():
            old = self.file(name, "the old content")
            self.run_program(*command, old, code=-signal.SIGXFSZ, preexec_fn=room_for_ten_bytes(signal.SIG_DFL))
            self.assertEqual(old.read_text(), "the old content")
            self.run_program(*command, old)
            self.assertNotEqual(old.read_bytes(), b"the old content")
