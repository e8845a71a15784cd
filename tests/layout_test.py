"""The folders of src/ include only those below them, and dependencies stay where they belong."""

import graphlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ORDER = ["base", "kernels", "linalg", "model", "engine", "methods"]
ALLOWED = {folder: set(ORDER[: i + 1]) for i, folder in enumerate(ORDER)}
ALLOWED["io"] = ALLOWED["model"] | {"io"}
ALLOWED["cli"] = {"cli"}
CONFINED = {
    "linalg": r"cblas|lapack|cholmod|amd\.h|umfpack|klu|SuiteSparse",
    "kernels": r"hwy/",
    "base": r"tbb/",
    "io": r"zlib",
    "cli": r"thalweg/|CLI/",
}


def includes():
    for path in sorted((ROOT / "src").rglob("*.?pp")):
        folder = path.relative_to(ROOT / "src").parts[0]
        for mark, name in re.findall(r'^#include ([<"])(.*)[>"]', path.read_text(), re.MULTILINE):
            yield path, folder, mark == '"', name


class Layout(unittest.TestCase):
    def test_folders_include_only_those_below_them(self):
        own = [(path, folder, name) for path, folder, quoted, name in includes() if quoted]
        self.assertGreater(len(own), 100)
        for path, folder, name in own:
            self.assertIn(name.split("/")[0], ALLOWED[folder], f"{path} includes {name}")

    def test_each_dependency_stays_in_its_folder(self):
        for path, folder, quoted, name in includes():
            for home, pattern in CONFINED.items():
                if not quoted and re.search(pattern, name):
                    self.assertEqual(folder, home, f"{path} includes {name}")

    def test_mpi_stays_out_of_the_core(self):
        for path, _, _, name in includes():
            if re.search(r"\bmpi\.h", name):
                self.assertEqual(path.parent, ROOT / "src/cli/mpi", f"{path} includes {name}")

    def test_no_two_headers_define_a_type_of_one_name(self):
        # The linker would pick one of their inline functions for both, in silence.
        homes = {}
        for path in sorted((ROOT / "src").rglob("*.hpp")):
            text = path.read_text()
            space = re.search(r"^namespace (\S+) {", text, re.MULTILINE)
            for name in re.findall(r"^(?:class|struct) (\w+)(?: final)? [:{]", text, re.MULTILINE):
                self.assertEqual(homes.setdefault((space and space[1], name), path), path, name)
        self.assertGreater(len(homes), 100)

    def test_the_python_modules_import_each_other_in_no_circle(self):
        imports = {
            path.stem: re.findall(r"^\s*from \.(\w+) import", path.read_text(), re.MULTILINE)
            for path in (ROOT / "capi/python/thalweg").glob("*.py")
        }
        order = list(graphlib.TopologicalSorter(imports).static_order())
        self.assertLess(order.index("sets"), order.index("program"))

    def test_the_public_headers_include_nothing_private(self):
        for path in (ROOT / "include").rglob("*.h*"):
            self.assertNotIn('#include "', path.read_text(), path)


if __name__ == "__main__":
    unittest.main()
