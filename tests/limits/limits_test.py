"""A file past a limit is refused with its cause, by a process that has little memory and time."""

import gzip
import resource
import unittest

from program import ProgramTest

MEGABYTE = 1 << 20
CBF = "VER\n1\nOBJSENSE\nMIN\n"
COORDINATES = "%%MatrixMarket matrix coordinate real general\n"


class Limits(ProgramTest):
    def assert_cheaply_refused(self, cause, *arguments, megabytes=400):
        # The libraries take 250 MB of addresses. The time is twenty times what the slowest case needs.
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (megabytes * MEGABYTE,) * 2)
            resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

        self.assertIn(cause, self.run_program(*arguments, code=2, preexec_fn=cap).stderr)

    def test_declared_sizes(self):
        for command, name, text, cause in [
            ("solve", "a.cbf", CBF + "VAR\n2000000000 1\nF 2000000000\n", "line 6: a size of 2000000000"),
            ("solve", "b.cbf", CBF + "CON\n2000000000 1\nL= 2000000000\n", "line 6: a size of 2000000000"),
            ("solve", "c.cbf", CBF + "PSDVAR\n1\n60000\n", "line 7: a size of 1800030000"),
            ("solve", "d.cbf", CBF + "VAR\n1 1\nF 1\nOBJACOORD\n9000000000000\n0 1\n", "cut off"),
            ("solve", "a.dat-s", "2000000000\n1\n1\n", "line 1: a size of 2000000000"),
            ("solve", "b.dat-s", "1\n1\n-2000000000\n1\n", "line 3: a size of 2000000000"),
            ("linsolve", "a.mtx", COORDINATES + "2000000000 2000000000 1\n1 1 1\n", "empty rows or columns"),
            ("linsolve", "b.mtx", COORDINATES + "2 2 100000000\n1 1 1\n", "cut off"),
            ("linsolve", "c.mtx", "%%MatrixMarket matrix array real general\n9000000 9000000\n1\n", "too large"),
            ("fit", "a.libsvm", "1 2000000000:1\n", "line 1: feature index 2000000000 is past the limit"),
            ("fit", "a.csv", "1," * 3_000_000 + "1\n", "line 1: there are more than 2097152 columns"),
        ]:
            with self.subTest(name):
                self.assert_cheaply_refused(cause, command, self.file(name, text))

    def test_the_length_of_a_list_in_a_solution(self):
        solution = self.file("a.sol", "thalweg-solution 1\nstatus converged\nvalues 9000000000000\nx 1\n")
        self.assert_cheaply_refused("line 3: the list has", "check", self.file("a.lp", "min\nx\nend\n"), solution)

    def test_nesting(self):
        for text in ("(" * 60_000 + "x", "x" + "^x" * 60_000, "exp(" * 30_000):
            self.assert_cheaply_refused("nested more than 500 deep", "minimize", text)
        deep = self.file("deep.json", '{"x":' + "[" * 10_000_000)
        self.assert_cheaply_refused("nested more than 16 deep", "predict", deep, self.file("a.libsvm", "1 1:1\n"))
        self.assert_cheaply_refused("nested more than 16 deep", "check", self.file("a.lp", "min\nx\nend\n"), deep)

    def test_the_length_of_a_line(self):
        # It is packed 30 times, which is allowed.
        path = self.folder / "line.gz"
        path.write_bytes(gzip.compress(b"1" * 1000) * 300_000)
        self.assert_cheaply_refused("line 1: the line is longer than 268435456 bytes", "fit", path, megabytes=1300)

    def test_a_device_without_end(self):
        self.assert_cheaply_refused("line 1: there is a zero byte", "solve", "/dev/zero")

    def test_the_unpacked_size(self):
        path = self.folder / "bomb.gz"
        path.write_bytes(gzip.compress((b"#" * 4095 + b"\n") * 1024) * 2500)
        self.assert_cheaply_refused("past the limit", "fit", path)
        self.assert_cheaply_refused("past the limit", "solve", path, megabytes=2000)

    def test_the_size_of_a_model(self):
        path = self.file("large.mps", "NAME\n")
        with path.open("ab") as file:
            file.truncate(1 << 35)
        self.assert_cheaply_refused("longer than 17179869184 bytes", "solve", path)


if __name__ == "__main__":
    unittest.main()
