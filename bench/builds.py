"""Builds the benchmark program on this checkout and on release 1.0, and runs its jobs."""
import io
import json
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from measure import HERE

RELEASE_COMMIT = "cd32956"
PROJECT = Path("bench") / "FddMimo.Bench"


class Build:
    """A program of one source tree, by default the benchmark."""

    def __init__(self, root: Path, project: Path = PROJECT, assembly: str = "FddMimo.Bench") -> None:
        done = subprocess.run(["dotnet", "build", "-c", "Release", "-p:RunAnalyzers=false", str(project)], cwd=root, capture_output=True)
        if done.returncode != 0:
            sys.exit(f"{done.stdout.decode()}\n{project} in {root} does not build.")
        self.program = next((root / project / "bin" / "Release").glob(f"*/{assembly}.dll"))

    def run(self, *arguments: object) -> bytes:
        return subprocess.run(["dotnet", str(self.program), *map(str, arguments)], check=True, stdout=subprocess.PIPE).stdout

    def job(self, *arguments: object) -> dict[str, float]:
        """Runs a job that prints its results."""
        results: dict[str, float] = json.loads(self.run(*arguments))
        return results


def current() -> Build:
    return Build(HERE.parent)


def release() -> Build:
    """Release 1.0 from git, with today's portable jobs added to its own benchmark. It is kept for the next run."""
    root = HERE.parent / "artifacts" / "bench" / RELEASE_COMMIT
    archive = subprocess.run(["git", "archive", RELEASE_COMMIT], cwd=HERE.parent, capture_output=True)
    if archive.returncode != 0:
        sys.exit(f"The benchmark needs commit {RELEASE_COMMIT}, release 1.0. Run it in a git clone with the whole history.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(root)
    shutil.copytree(HERE.parent / PROJECT / "Portable", root / PROJECT / "Portable", dirs_exist_ok=True)
    program = root / PROJECT / "Program.cs"
    first_statement = "var arrays = "
    dispatch = "if (FddMimo.Bench.Portable.Jobs.TryRun(args))\n{\n    return;\n}\n\n"
    program.write_text(program.read_text(encoding="utf-8").replace(first_statement, dispatch + first_statement), encoding="utf-8")
    return Build(root)
