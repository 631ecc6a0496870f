"""Times the channels of one drop of the dense-urban preset beside numpy and OpenBLAS summing the same rays, one thread each.

Needs the .NET SDK and numpy. Run it on an idle machine: python3 bench/channels.py
"""
import ctypes
import os
import sys
import tempfile
import time
from typing import Any

SPEED_OF_LIGHT = 299792458.0
UPLINK, DOWNLINK = 0, 1
INTERFERERS = range(2, 6)


def responses(drop: Any, user: int, kind: int, times_s: Any) -> Any:
    """Frequencies x times x antennas x ports. All instants go through the same matrix products, and rays of one delay are summed first."""
    import numpy as np
    horizontal, vertical, delays_s, arrival_x, arrival_y = drop[f"rays_{user}_{kind}"].T
    gains = drop[f"gains_{user}_{kind}"]
    carrier_hz, speed, heading = drop[f"motion_{user}_{kind}"]
    columns, rows, column_m, row_m = drop["panel"]
    rad_per_m = 2 * np.pi * carrier_hz / SPEED_OF_LIGHT

    across = np.exp(-1j * rad_per_m * column_m * np.outer(horizontal, np.arange(columns)))
    upwards = np.exp(-1j * rad_per_m * row_m * np.outer(vertical, np.arange(rows)))
    steering = (across[:, :, None] * upwards[:, None, :]).reshape(len(gains), 1, -1)
    still = (gains[:, :, None] * steering).reshape(len(gains), -1)
    approach = speed * (arrival_x * np.cos(heading) + arrival_y * np.sin(heading))
    turns = np.exp(1j * np.outer(times_s, rad_per_m * approach))

    starts = np.flatnonzero(np.diff(delays_s, prepend=-1))
    taps = np.empty((len(starts), len(times_s), still.shape[1]), complex)
    for tap, (first, end) in enumerate(zip(starts, [*starts[1:], len(gains)])):
        np.matmul(turns[:, first:end], still[first:end], out=taps[tap])
    band = np.exp(-2j * np.pi * np.outer(drop["offsets_hz"], delays_s[starts])) @ taps.reshape(len(starts), -1)
    return band.reshape(len(band), len(times_s), gains.shape[1] // 2, -1)


def one_user(drop: Any, user: int) -> tuple[Any, Any, Any]:
    """The uplink at each report, the downlink at each report and each use, and the fading interference at each use."""
    import numpy as np
    uplink = responses(drop, user, UPLINK, drop["reports_s"])
    downlink = responses(drop, user, DOWNLINK, np.concatenate([drop["reports_s"], drop["uses_s"]]))
    others = (responses(drop, user, kind, drop["uses_s"]) for kind in INTERFERERS)
    covariance = sum(other @ other.conj().swapaxes(2, 3) for other in others) / downlink.shape[3]
    return uplink, downlink, covariance


def largest_difference(drop: Any, user: int) -> float:
    """Relative to the product's values at the last instant. The covariance's diagonal also holds the steady sectors, and is left out."""
    import numpy as np
    uplink, downlink, covariance = one_user(drop, user)
    pairs = [
        (uplink[:, -1, 0], drop[f"uplink_{user}"]),
        (downlink[:, -1, -1], drop[f"downlink_{user}"]),
        (np.triu(covariance[0, -1], 1), np.triu(drop[f"covariance_{user}"], 1)),
    ]
    return max(float(np.linalg.norm(theirs - ours) / np.linalg.norm(ours)) for theirs, ours in pairs)


def processor_seconds(drop: Any, users: range, runs: int = 5) -> float:
    """The mean of warm runs, as the product's half measures."""
    one_user(drop, 0)
    start = time.process_time()
    for _ in range(runs):
        for user in users:
            one_user(drop, user)
    return (time.process_time() - start) / runs


def keep_freed_memory() -> bool:
    """glibc hands numpy's large arrays back to the system, and each new one then pays for its pages. This stops that, where it can."""
    trim_threshold, most_mappings = -1, -4
    if sys.platform != "linux":
        return False
    libc = ctypes.CDLL(None)
    return hasattr(libc, "mallopt") and bool(libc.mallopt(trim_threshold, 2**30) and libc.mallopt(most_mappings, 0))


def main() -> None:
    sys.dont_write_bytecode = True
    import builds
    import measure
    kernel = measure.choose_blas_kernel()
    import numpy as np
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "product.npz")
        builds.current().run("channels", path)
        drop = dict(np.load(path))
    users = range(int(drop["users"][0]))
    difference = max(largest_difference(drop, user) for user in users)
    if not difference < 1e-9:
        sys.exit(f"numpy's sums differ from the product's by {difference:.1e}")
    print(f"{len(users)} users, {len(drop['reports_s'])} reports. OpenBLAS kernel: {kernel}. The results agree to {difference:.0e}.")
    print(f"Drawing the users and their rays as well, FddMimo takes {1e6 * drop['whole_seconds'][0]:.0f} microseconds.")
    print(f"{'microseconds of processor time':<44}{'FddMimo':>10}{'numpy':>11}{'ratio':>8}")
    ours = float(drop["sums_seconds"][0])
    measure.compare("the sums, numpy as it comes", ours, processor_seconds(drop, users))
    if keep_freed_memory():
        measure.compare("the sums, numpy without page faults", ours, processor_seconds(drop, users))


if __name__ == "__main__":
    main()
