"""Times FddMimo beside numpy and OpenBLAS on the same drops, one thread each, and prints the ratios.

Needs the .NET SDK and numpy. Run it on an idle machine: python3 bench/run.py
"""
import argparse
import importlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

HERE = Path(__file__).resolve().parent


def best(work: Callable[[], Any], budget_seconds: float = 1.5) -> float:
    """The shortest of the runs that fit the budget, and of at least five, as the product's half measures."""
    times: list[float] = []
    while len(times) < 5 or sum(times) < budget_seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def gemm_seconds() -> float:
    import numpy as np
    a, b, c = (np.full(shape, 0.5 + 0.25j) for shape in ((48, 256), (256, 48), (48, 48)))
    return best(lambda: np.matmul(a, b, out=c), 0.5)


def choose_blas_kernel() -> str:
    """An OpenBLAS that is older than the processor may pick a slow kernel, so the fastest that runs here is set before numpy loads."""
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1", PYTHONDONTWRITEBYTECODE="1")
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(name, None)
    choices: list[dict[str, str]] = [{}, {"OPENBLAS_CORETYPE": "Haswell"}, {"OPENBLAS_CORETYPE": "SkylakeX"}]
    command = [sys.executable, "-c", "import run; print(run.gemm_seconds())"]
    probes = [subprocess.run(command, cwd=HERE, env={**os.environ, **extra}, capture_output=True) for extra in choices]
    seconds = [float(probe.stdout) if probe.returncode == 0 else float("inf") for probe in probes]
    os.environ.update(choices[seconds.index(min(seconds))])
    return os.environ.get("OPENBLAS_CORETYPE", "its own choice")


def compare(name: str, ours: float, theirs: float, note: str = "") -> None:
    print(f"{name:<44}{ours * 1e6:>10.1f}{theirs * 1e6:>11.1f}{theirs / ours:>8.1f}  {note}", flush=True)


def compare_solver(product: Any, key: str, title: str, solve: Callable[[Any], Any], cases: list[Any]) -> None:
    """`solve` returns F, the objective and the iterations."""
    ends = [solve(case) for case in cases]
    objective, iterations = (sum(end[i] for end in ends) / len(ends) for i in (1, 2))
    seconds = best(lambda: [solve(case) for case in cases]) / len(cases)
    ours, our_iterations = float(product[key]), float(product[f"{key}_iterations"])
    note = f"objective {product[f'{key}_objective']:.2f} / {objective:.2f}, iterations {our_iterations:.1f} / {iterations:.1f}"
    compare(f"{title}, solve", ours, seconds, note)
    if key.startswith("gpip"):
        compare(f"{title}, iteration", ours / our_iterations, seconds / iterations)


def compare_reference(product: Any, antennas: int, folder: str) -> None:
    """Another numpy implementation, which starts from RZF. Its start is computed beforehand and is not timed."""
    import numpy as np
    sys.path.insert(0, folder)
    other = importlib.import_module("reference")
    noise = np.full(16, product[f"noise_{antennas}"])
    cases = [(u, noise, other.rzf(other.principal(u), noise), 1e-3, 200) for u in product[f"rows_{antennas}"].swapaxes(2, 3).copy()]
    compare_solver(product, f"gpip_{antennas}", f"  against gpip_lowrank, N = {antennas}", lambda case: other.gpip_lowrank(*case), cases)
    compare_solver(product, f"robust_{antennas}", f"  against priced, N = {antennas}", lambda case: other.priced(*case), cases)


def report_product(product: Any) -> None:
    def ratio(top: str, bottom: str) -> str:
        return f"{product[top] / product[bottom]:.3f} ({product[top] * 1e6:.1f} over {product[bottom] * 1e6:.1f} us)"

    print(f"\nBytes allocated by warmed solves: {sum(int(product[key]) for key in product if key.endswith('_bytes'))}")
    print(f"Two threads against one, phase+robust-gpip at N = 256: {ratio('gpip_threads_1', 'gpip_threads_2')}")
    print(f"Two threads against one, the six default schemes at N = 64: {ratio('mixed_threads_1', 'mixed_threads_2')}")
    print(f"2560 against 256 antennas, robust solve: {ratio('robust_2560', 'robust_256')}")
    print(f"2560 against 256 antennas, whole drop of relative-phase+robust: {ratio('drop_2560', 'drop_256')}")
    print(f"Saving against computing a tiny drop (16 antennas, 4 users, one scheme): {ratio('saving', 'computing')}")
    for name in ("nomp", "music", "root-music", "esprit"):
        print(f"Share of {name} in a drop of phase+robust-gpip at N = 256: {ratio(f'estimate_{name}', f'run_{name}')}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reference", metavar="DIR", help="also time gpip_lowrank and priced of DIR/reference.py")
    parser.add_argument("--solvers-only", action="store_true", help="skip threads, scaling and estimation")
    arguments = parser.parse_args()
    sys.dont_write_bytecode = True
    kernel = choose_blas_kernel()
    import numpy as np

    import baseline
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "product.npz")
        command = ["dotnet", "run", "-c", "Release", "--project", str(HERE / "FddMimo.Bench"), "--", path]
        subprocess.run(command + ["--solvers-only"] * arguments.solvers_only, check=True)
        product = dict(np.load(path))
    print(f"16 users, 3 paths, 15 bits, 40 drops. FddMimo: {product['vector_bits']:.0f}-bit vectors. OpenBLAS kernel: {kernel}.")
    print(f"{'microseconds':<44}{'FddMimo':>10}{'numpy':>11}{'ratio':>8}")
    compare("complex GEMM 48 x 256 x 48", float(product["gemm"]), gemm_seconds())
    for antennas in (64, 256):
        cases = list(product[f"rows_{antennas}"] / np.sqrt(product[f"noise_{antennas}"]))
        compare_solver(product, f"gpip_{antennas}", f"robust-gpip, N = {antennas}", baseline.robust_gpip, cases)
        compare_solver(product, f"robust_{antennas}", f"robust, N = {antennas}", baseline.robust, cases)
        if arguments.reference:
            compare_reference(product, antennas, arguments.reference)
    if not arguments.solvers_only:
        report_product(product)


if __name__ == "__main__":
    main()
