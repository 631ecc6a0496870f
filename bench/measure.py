"""What all parts of the benchmark share: the clock, numpy's set-up, and the printing of tables."""
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, Iterable

HERE = Path(__file__).resolve().parent
GEMM_SHAPE = (48, 256, 48)

# The lines of each table printed so far, by heading.
TABLES: dict[str, list[str]] = {}


def best(work: Callable[[], Any], budget_seconds: float = 1.5, least_runs: int = 5) -> float:
    """The shortest of the runs that fit the budget, as the product's half measures."""
    times: list[float] = []
    while len(times) < least_runs or sum(times) < budget_seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def gemm_seconds() -> float:
    import numpy as np
    rows, depth, columns = GEMM_SHAPE
    a, b, c = (np.full(shape, 0.5 + 0.25j) for shape in ((rows, depth), (depth, columns), (rows, columns)))
    return best(lambda: np.matmul(a, b, out=c), 0.5)


def has_fast_blas() -> bool:
    """Debian's numpy falls back on the reference BLAS, which would make a weak opponent. Only Linux shows which one is loaded."""
    gemm_seconds()
    maps = Path("/proc/self/maps")
    return not maps.exists() or any(name in maps.read_text() for name in ("openblas", "mkl", "blis"))


def choose_blas_kernel() -> str:
    """An OpenBLAS that is older than the processor may pick a slow kernel, so the fastest that runs here is set before numpy loads."""
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1", PYTHONDONTWRITEBYTECODE="1")
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(name, None)
    check = [sys.executable, "-c", "import measure, sys; sys.exit(not measure.has_fast_blas())"]
    if subprocess.run(check, cwd=HERE).returncode != 0:
        sys.exit("the benchmarks need numpy on an optimised BLAS; on Debian, install python3-numpy and libopenblas0-pthread")
    choices: list[dict[str, str]] = [{}, {"OPENBLAS_CORETYPE": "Haswell"}, {"OPENBLAS_CORETYPE": "SkylakeX"}]
    command = [sys.executable, "-c", "import measure; print(measure.gemm_seconds())"]
    probes = [subprocess.run(command, cwd=HERE, env={**os.environ, **extra}, capture_output=True) for extra in choices]
    seconds = [float(probe.stdout) if probe.returncode == 0 else float("inf") for probe in probes]
    os.environ.update(choices[seconds.index(min(seconds))])
    return os.environ.get("OPENBLAS_CORETYPE", "its own choice")


def compare(name: str, ours: float, theirs: float) -> None:
    """Prints two times in microseconds, and their ratio."""
    print(f"{name:<44}{ours * 1e6:>10.1f}{theirs * 1e6:>11.1f}{theirs / ours:>8.1f}", flush=True)


def number(value: float) -> str:
    """Three significant digits, or all that stand before the point."""
    return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}"


def table(heading: str, columns: list[str], rows: Iterable[list[str | float]]) -> None:
    """Prints a table of docs/speed.md under its heading there, each row as soon as it is measured."""
    lines = [f"| {' | '.join(columns)} |", f"|---|{'--:|' * (len(columns) - 1)}"]
    print(f"\n## {heading}\n", *lines, sep="\n", flush=True)
    for row in rows:
        lines.append(f"| {' | '.join(cell if isinstance(cell, str) else number(cell) for cell in row)} |")
        print(lines[-1], flush=True)
    TABLES[heading] = lines


def write_tables(page: Path) -> None:
    """Replaces the first table under each heading of the page by the one measured."""
    lines = page.read_text(encoding="utf-8").splitlines()
    for heading, measured in TABLES.items():
        first = next(i for i in range(lines.index(f"## {heading}"), len(lines)) if lines[i].startswith("|"))
        end = next((i for i in range(first, len(lines)) if not lines[i].startswith("|")), len(lines))
        lines[first:end] = measured
    page.write_text("\n".join(lines) + "\n", encoding="utf-8")
