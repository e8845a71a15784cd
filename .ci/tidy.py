"""Runs clang-tidy on the files given, except those that passed before with the same text, headers and checks.

Most of its time goes to the system's headers, so the files of a folder are read as one, several at a time. A batch
that fails, perhaps only because two of its files use the same private name, is split until single files are left.
"""

import hashlib
import os
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile

PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "thalweg" / "tidy"
OWN_INCLUDES = ["-Iinclude", "-Isrc", "-Itests"]
INCLUDES = [*OWN_INCLUDES, "-isystem/usr/include/suitesparse", "-isystem/usr/include/eigen3"]
# One SIMD target is enough to read the kernels.
DEFINITIONS = ['-DTHALWEG_VERSION=""', '-DTHALWEG_TESTS=""', "-DHWY_COMPILE_ONLY_STATIC"]
BATCH_SIZE = 32


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def flags_for(source: str) -> list[str]:
    flags = ["-std=c99" if source.endswith(".c") else "-std=c++20", *INCLUDES, *DEFINITIONS]
    if "mpi" in Path(source).parts:
        flags += [f"-isystem{folder}" for folder in output_of("mpicc", "--showme:incdirs").split()]
        flags.append("-DOMPI_SKIP_MPICXX")
    return flags


@cache
def settings() -> str:
    return output_of("clang-tidy", "--version") + Path(".clang-tidy").read_text()


@cache
def stamp_of(source: str) -> Path:
    named = output_of("cc", "-MM", "-MG", "-nostdinc", *OWN_INCLUDES, source).replace("\\\n", " ").split()[1:]
    inputs = [name for name in named if Path(name).is_file()]
    digest = hashlib.sha256(f"{settings()} {flags_for(source)} {inputs}".encode())
    for name in inputs:
        digest.update(Path(name).read_bytes())
    return PASSED / digest.hexdigest()


def is_program(source: str) -> bool:
    return "int main(" in Path(source).read_text()


def inclusion_of(source: str, number: int) -> str:
    """A program goes in a namespace of its own, after its headers, so that several can each have a main()."""
    line = f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n'
    if not is_program(source):
        return line
    headers = "".join(text for text in Path(source).read_text().splitlines(True) if text.startswith("#include"))
    return f"{headers}namespace program_{number} {{\n{line}}}\n"


def batches_of(sources: list[str]) -> list[list[str]]:
    groups = defaultdict(list)
    for source in sources:
        text = Path(source).read_text()
        stands_alone = source.endswith(".c") or "HWY_TARGET_INCLUDE" in text or "CLI/CLI.hpp" in text
        groups[Path(source) if stands_alone else Path(source).parent, is_program(source)].append(source)
    return [group[k : k + BATCH_SIZE] for group in groups.values() for k in range(0, len(group), BATCH_SIZE)]


def check_as_one(batch: list[str]) -> subprocess.CompletedProcess[str]:
    *others, last = batch
    with NamedTemporaryFile("w", suffix=".h") as header:
        header.writelines(inclusion_of(source, number) for number, source in enumerate(others))
        header.flush()
        command = [
            "clang-tidy",
            "--quiet",
            last,
            "--",
            *flags_for(last),
            "-iquote.",
            f"-iquote{Path(last).parent}",
            f"--include={header.name}",
        ]
        return subprocess.run(command, capture_output=True, text=True, check=False)


def count_failures(batch: list[str]) -> int:
    done = check_as_one(batch)
    if done.returncode == 0:
        for source in batch:
            stamp_of(source).touch()
        return 0
    if len(batch) == 1:
        print(done.stdout or done.stderr, flush=True)
        return 1
    errors = [line for line in done.stdout.splitlines() if ": error: " in line]
    blamed = [source for source in batch if any(f"{source}:" in line for line in errors)]
    if not 0 < len(blamed) < len(batch):
        blamed = batch[::2]
    return count_failures(blamed) + count_failures([source for source in batch if source not in blamed])


def main() -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    sources = sys.argv[1:]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        unchecked = [source for source in sources if not stamp_of(source).exists()]
        failures = sum(pool.map(count_failures, batches_of(unchecked)))
    print(f"clang-tidy: {len(sources) - failures} of {len(sources)} files are clean")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
