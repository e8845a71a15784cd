"""Runs clang-tidy on the files given, except those that passed before with the same text, headers and checks."""

import hashlib
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "thalweg" / "tidy"
INCLUDES = ["-Iinclude", "-Isrc", "-Itests", "-isystem/usr/include/suitesparse", "-isystem/usr/include/eigen3"]
# One SIMD target is enough to read the kernels.
DEFINITIONS = ['-DTHALWEG_VERSION=""', '-DTHALWEG_TESTS=""', "-DHWY_COMPILE_ONLY_STATIC"]


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def check(source: str, settings: str) -> bool:
    flags = ["-std=c99" if source.endswith(".c") else "-std=c++20", *INCLUDES, *DEFINITIONS]
    if "mpi" in Path(source).parts:
        flags += [f"-isystem{folder}" for folder in output_of("mpicc", "--showme:incdirs").split()]
        flags.append("-DOMPI_SKIP_MPICXX")
    inputs = output_of("cc", "-MM", *flags, source).replace("\\\n", " ").split()[1:]
    digest = hashlib.sha256(f"{settings} {flags} {inputs}".encode())
    for name in inputs:
        digest.update(Path(name).read_bytes())
    stamp = PASSED / digest.hexdigest()
    if stamp.exists():
        return True
    done = subprocess.run(["clang-tidy", "--quiet", source, "--", *flags], capture_output=True, text=True, check=False)
    if done.returncode == 0:
        stamp.touch()
    else:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    settings = output_of("clang-tidy", "--version") + Path(".clang-tidy").read_text()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(lambda source: check(source, settings), sys.argv[1:]))
    print(f"clang-tidy: {sum(verdicts)} of {len(verdicts)} files are clean")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
