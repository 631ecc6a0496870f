"""Times a report of tracked-angle-delay beside a whole drop of angle-delay, and beside a tracker in numpy, one thread each.

Needs the .NET SDK and numpy, and takes about three minutes. Run it on an idle machine: python3 bench/tracked.py
The UMa rows and the numpy tracker need scipy, and outside data in the folder that FDDMIMO_TEST_DATA names.
"""
import importlib.util
import itertools
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator

USERS = 8
REPORTS = 31
BITS = (40, 80)
LINK = f"--users {USERS} --downlink-dbm 46 --noise-dbm -92.3 --feedback-delay-ms 5 --threads 1".split()
CDL = ("--channel cdl-c --columns 8 --rows 2 --polarizations 2 --subcarriers 52 --uplink-ghz 1.95 --downlink-ghz 2.14"
       " --estimator nomp --speed-kmh 3").split()
Row = list[str | float]


def run_seconds(tool: Path, arguments: list[str]) -> float:
    """The processor time of one simulation, start-up included."""
    with tempfile.TemporaryDirectory() as folder:
        before = os.times()
        command = ["dotnet", str(tool), "simulate", *LINK, *arguments, "--out", os.path.join(folder, "run")]
        subprocess.run(command, check=True, capture_output=True)
        after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def drop_seconds(tool: Path, arguments: list[str], few: int, many: int) -> float:
    """One more drop, from the difference between a short run and a long one. That leaves out start-up and compilation."""
    short = run_seconds(tool, [*arguments, "--drops", str(few)])
    long = run_seconds(tool, [*arguments, "--drops", str(many)])
    return (long - short) / (many - few)


def report_seconds(tool: Path, arguments: list[str], precoder: str, reports: int) -> float:
    """One report of all users, averaged from a cold start. Every report is precoded and scored."""
    timeline = ["--reports", str(reports), "--warmup-reports", "0", "--schemes", f"tracked-angle-delay+{precoder}"]
    return drop_seconds(tool, [*arguments, *timeline], max(1, 100 // reports), max(2, 320 // reports)) / reports


def drop_rows(tool: Path, name: str, channel: list[str], lengths: list[int]) -> Iterator[Row]:
    """The model is renewed most often at the start, so a long drop costs less for each report."""
    for bits in BITS:
        arguments = [*channel, "--bits", str(bits)]
        whole = drop_seconds(tool, [*arguments, "--schemes", "angle-delay+robust"], 80, 280)
        for reports in lengths:
            tracked = report_seconds(tool, arguments, "robust", reports)
            yield [f"{name}, {bits} bits, {reports} reports", 1e3 * tracked, 1e3 * whole, tracked / whole]


def numpy_seconds(data: Path, responses: Path, bits: int, users: int = 3) -> float:
    """One report of one user in the outside tracker, with its share of the one model that this makes for a drop."""
    import numpy as np
    spec = importlib.util.spec_from_file_location("outside_tracking", data / "reference" / "tracking.py")
    assert spec and spec.loader
    outside = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(outside)
    file = np.load(responses)

    def snapshots(name: str) -> list[Any]:
        """For each user: time x polarisation x (frequency, element)."""
        return [np.einsum("peft->tpfe", user.reshape(2, 16, 52, -1)).reshape(-1, 2, 52 * 16).astype(complex) for user in file[name][:users]]

    def seconds(uplink: Any, downlink: Any) -> float:
        start = time.process_time()
        heard = uplink[:outside.WARMUP]
        model = outside.model(heard / np.sqrt(outside.SIZE * np.mean(abs(heard) ** 2)), file["downlink_ghz"] / file["uplink_ghz"])
        list(outside.track(*model, downlink[:REPORTS], bits))
        return time.process_time() - start

    # Every user takes the same work, and the first pays for numpy's warming up.
    return min(map(seconds, snapshots("H_ul"), snapshots("H_dl"))) / REPORTS


def numpy_rows(tool: Path, data: Path, responses: Path) -> Iterator[Row]:
    for bits in BITS:
        # MRT costs next to nothing, but the pilots, the user's side and the scoring are all in our time.
        ours = report_seconds(tool, ["--channel", str(responses), "--bits", str(bits)], "mrt", REPORTS) / USERS
        theirs = numpy_seconds(data, responses, bits)
        yield [f"UMa NLOS, {bits} bits", 1e3 * ours, 1e3 * theirs, theirs / ours]


def main() -> None:
    sys.dont_write_bytecode = True
    import builds
    import measure
    tool = builds.Build(measure.HERE.parent, Path("src") / "FddMimo.Cli", "fddmimo").program
    data = Path(os.environ.get("FDDMIMO_TEST_DATA", ""))
    responses = data / "data" / "quadriga-38901" / "uma_nlos_3kmh.npz"
    rows = drop_rows(tool, "CDL-C", CDL, [REPORTS, 160])
    if responses.exists():
        rows = itertools.chain(drop_rows(tool, "UMa NLOS", ["--channel", str(responses)], [REPORTS]), rows)
    columns = [f"{USERS} users", "tracked report, ms", "angle-delay drop, ms", "ratio"]
    measure.table("A tracked report", columns, rows)
    if not responses.exists():
        print("\nFDDMIMO_TEST_DATA names no outside data, so the UMa rows and the numpy tracker are left out.")
        return
    print(f"\nOpenBLAS kernel: {measure.choose_blas_kernel()}.")
    measure.table("Tracking alone", ["one user and report", "FddMimo, ms", "numpy, ms", "ratio"], numpy_rows(tool, data, responses))


if __name__ == "__main__":
    main()
