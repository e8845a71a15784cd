"""No name in names.txt may go. With --record, today's new names are added to it."""

import ast
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LIST = HERE / "names.txt"
STORED = HERE / "stored"
PROGRAM = os.environ["THALWEG"]


def output_of(*command):
    return subprocess.run([*map(str, command)], capture_output=True, text=True, check=True).stdout


def c_names():
    for header in (ROOT / "include/thalweg").glob("*.h"):
        text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)
        yield from ((f"c {header.name}", name) for name in re.findall(r"\bthw_\w+(?=[;(]|\)\()", text))
        for name, value in re.findall(r"\b(THW_(?!VERSION)\w+) (?:= )?(-?\d+)", text):
            yield f"c {header.name}", f"{name}={value}"


def cpp_names():
    """Types, functions, public members and enumerators, which the formatter sets at fixed depths."""
    for header in (ROOT / "include/thalweg").rglob("*.hpp"):
        text = re.sub(r"namespace detail \{.*?// namespace detail", "", header.read_text(), flags=re.S)
        text = re.sub(r"^ (private|protected):.*?^\};", "};", re.sub(r"//.*", "", text), flags=re.S | re.M)
        yield from (("c++", name) for name in re.findall(r"^(?:class|struct|enum class) (\w+)", text, re.M))
        for owner, body in re.findall(r"^(?:class|struct|enum class) (\w+)[^;{]*\{\n(.*?)^\};", text, re.S | re.M):
            members = re.findall(r"^  (?![ }]|return|template|using)(?:[^(=\n]*[ &*])?(\w+)(?:\(| = |;)", body, re.M)
            yield from ((f"c++ {owner}", name) for name in members)
        for owner, body in re.findall(r"^enum class (\w+)[^;{\n]*\{(.+)\};", text, re.M):
            yield from ((f"c++ {owner}", name) for name in re.findall(r"(\w+) =", body))
        free = re.findall(r"^(?!template|class|enum|namespace)\w[^(=\n]* (\w+)(?:\(| = )", text, re.M)
        yield from (("c++", name) for name in free)


def python_names():
    def signatures(owner, body):
        for node in body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                yield owner, node.name
                yield from signatures(f"{owner}.{node.name}", node.body)
            elif isinstance(node, ast.FunctionDef) and not re.match("_[^_]", node.name):
                yield owner, node.name
                arguments = [a.arg for a in node.args.args + node.args.kwonlyargs if a.arg not in ("self", "cls")]
                yield from ((owner, f"{node.name}:{argument}") for argument in arguments)

    package = ROOT / "capi/python/thalweg"
    exported = re.findall(r'^    "(\w+)",', (package / "__init__.py").read_text(), re.M)
    yield from (("python", name) for name in exported)
    for path in package.glob("[a-z]*.py"):
        body = ast.parse(path.read_text()).body
        if path.stem in ("scipy", "cvxpy"):
            yield from signatures(f"python thalweg.{path.stem}", body)
        else:
            yield from signatures("python thalweg", [node for node in body if getattr(node, "name", "") in exported])


def registry_names():
    for method in json.loads(output_of(PROGRAM, "methods", "--json"))["methods"]:
        for option in method["options"]:
            yield f"options {method['name']}", f"{option['name']}:{option['type']}"
            if option["type"] == "string":
                for choice in option["range"].split(", "):
                    yield f"options {method['name']}", f"{option['name']}={choice}"
    for line in output_of(os.environ["RESULT_FIELDS"]).splitlines():
        owner, field = line.split()
        yield f"fields {owner}", field


def keys_of(value, path=""):
    if isinstance(value, list):
        for entry in value:
            yield from keys_of(entry, path)
    elif isinstance(value, dict) and path != "values.":
        for key, member in value.items():
            yield path + key
            yield from keys_of(member, f"{path}{key}.")


def program_names():
    for command in re.findall(r"^  ([a-z][a-z-]+) ", output_of(PROGRAM, "--help"), re.M):
        words = [command, "solve"] if command == "compare" else [command]
        for flags in re.findall(r"^  (-[-\w,]+)", output_of(PROGRAM, *words, "--help"), re.M):
            yield from ((f"flags {command}", flag) for flag in flags.split(","))
    with tempfile.TemporaryDirectory() as folder:
        matrix = Path(folder, "a.mtx")
        matrix.write_text("%%MatrixMarket matrix array real general\n2 1\n1\n2\n")
        for command in [
            ("solve", STORED / "plan.mps"),
            ("check", STORED / "plan.mps", STORED / "plan.sol"),
            ("fit", STORED / "plants.csv", "--l2", 1, "--path"),
            ("predict", STORED / "plants.json", STORED / "plants.csv", "--probabilities"),
            ("minimize", "(x-1)^2+y^2", "--subject-to", "x+y>=2", "--set", "history=1"),
            ("curve-fit", ROOT / "docs/examples/growth.csv", "--model", "a*x"),
            ("linsolve", matrix),
            ("compare", "(x-1)^2", "--methods", "lbfgs"),
            ("methods",),
        ]:
            answer = json.loads(output_of(PROGRAM, *command, "--json"))
            yield from ((f"json {command[0]}", key) for key in keys_of(answer))


def recorded_names():
    for line in LIST.read_text().splitlines():
        group, names = line.split(": ")
        yield from ((group, name) for name in names.split())


def record(names):
    groups = defaultdict(list)
    for group, name in sorted(names):
        groups[group].append(name)
    LIST.write_text("".join(f"{group}: {' '.join(names)}\n" for group, names in groups.items()))


def is_inherited(member):
    return member != "Problem" and not member.startswith("__init__")


def main():
    today = {*c_names(), *cpp_names(), *python_names(), *registry_names(), *program_names()}
    # A Program inherits the members of Problem.
    for language in ("c++ ", "python thalweg."):
        today |= {(language + "Program", n) for group, n in today if group == language + "Problem" and is_inherited(n)}
    recorded = set(recorded_names())
    if sys.argv[1:] == ["--record"]:
        record(today | recorded)
    elif today - recorded:
        sys.exit(
            f"These names are new; if they are to stay for good, run this with --record: {sorted(today - recorded)}"
        )
    if recorded - today:
        sys.exit(f"These released names are gone: {sorted(recorded - today)}")
    print(f"All {len(today)} names are there.")


if __name__ == "__main__":
    main()
