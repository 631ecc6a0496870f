"""The four functions. Their keyword arguments are the tool's settings, with underscores: downlink_dbm=30."""

import os
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._convert import Setting, as_numbers, as_texts
from ._errors import InputError
from ._native import call
from ._paths import Paths, inputs_of


@dataclass(frozen=True, eq=False)
class Estimate:
    """What uplink pilots show.

    Attributes:
        paths: Strongest first, without phases, padded with NaN beyond ``paths.count``.
        angle_sd_deg: [batch x] users x paths. The Cramér-Rao bound on each angle's standard deviation.
        noise_variance: [batch x] users. Of one antenna in one snapshot, judged from what the paths leave.
    """

    paths: Paths
    angle_sd_deg: NDArray[np.float64]
    noise_variance: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Precoding:
    """A precoder. A batch adds a first axis to every array; ``subcarriers`` above 1 adds a last axis to all but bits.

    Attributes:
        F: antennas x users, for y = H F s. Its Frobenius norm is 1 unless ``antenna_power_limit`` holds it lower.
        H_hat: users x antennas. The channel as the base station believes it.
        bits: users x paths. Each path's share of the report, padded with 0.
        objective: The sum rate that the precoder expects, in bit/s/Hz. It is not an achieved rate.
        iterations: 0 for a closed form.
        rates: Each user's rate on the true channel, in bit/s/Hz. None for paths without phases.
    """

    F: NDArray[np.complex128]
    H_hat: NDArray[np.complex128]
    bits: NDArray[np.int64]
    objective: NDArray[np.float64]
    iterations: NDArray[np.int64]
    rates: NDArray[np.float64] | None


def estimate(Y: ArrayLike, **settings: Setting) -> Estimate:
    """Finds each user's paths in the uplink pilots of a linear array.

    Args:
        Y: [batch x] users x antennas x snapshots. One user may be antennas x snapshots, or a vector.
        settings: ``estimator`` (nomp), ``paths`` (automatic), ``false_alarm``, ``threads``, and ``spacing_wavelengths``,
            which otherwise follows from ``uplink_ghz``, ``downlink_ghz`` and ``spacing_m``.
    """
    found = call("estimate", {"Y": as_numbers("Y", Y)}, settings)
    return Estimate(Paths(found["angle_deg"], found["gain_db"], count=found["count"]), found["angle_sd_deg"], found["noise_variance"])


def feedback(paths: Paths, scheme: str = "phase", **settings: Setting) -> NDArray[np.str_]:
    """The users' side: each user's report as a string of 0 and 1, [batch x] users.

    Args:
        paths: With ``phase_deg``.
        scheme: Such as phase or relative-phase; a +PRECODER after it is ignored.
        settings: Such as ``bits``. Give ``precode`` the same.
    """
    return call("feedback", inputs_of(paths), {"scheme": scheme, **settings})["feedback"]


def precode(channel: Paths | ArrayLike, scheme: str | None = None, *, feedback: ArrayLike | None = None, **settings: Setting) -> Precoding:
    """Computes the precoder of one drop, or of each drop in a batch, for all its users.

    Args:
        channel: Paths, or the downlink matrix H: [batch x] users x antennas. In the tool's files realisations come last;
            move them to the front with ``numpy.moveaxis(H, -1, 0)``.
        scheme: CSI+PRECODER. The default is phase+robust-gpip for paths, and perfect+wmmse for a matrix.
        feedback: The users' reports, [batch x] users. This is then the base station's side, and needs no phases.
        settings: Such as ``antennas`` (64), ``bits`` (15), ``downlink_dbm`` (40) and ``noise_dbm`` (-113).
    """
    inputs = inputs_of(channel) if isinstance(channel, Paths) else {"H": as_numbers("H", channel)}
    if feedback is not None:
        if "H" in inputs:
            raise InputError("feedback needs paths, and this is a channel matrix; give fddmimo.Paths, or leave feedback out")
        inputs["feedback"] = as_texts("feedback", feedback)
    out = call("precode", inputs, {"scheme": scheme, **settings})
    return Precoding(out["F"], out["H_hat"], out["bits"], out["objective"], out["iterations"], out.get("rates"))


def simulate(scenario: str | os.PathLike[str] | None = None, **settings: Setting) -> list[dict[str, Any]]:
    """Compares schemes by Monte Carlo, and writes no files. Ctrl-C stops it.

    Args:
        scenario: A scenario file, whose settings the keyword arguments override.
        settings: A list on a physical setting sweeps it. ``channel`` may name a file or a folder.

    Returns:
        A dict per grid point and scheme with the columns of results.csv, ready for ``pandas.DataFrame``.
        ``sum_rate`` is in bit/s/Hz, and ``sum_rate_ci95`` is the half-width of its interval.
    """
    columns = call("simulate", {}, {"scenario": scenario, **settings})
    return [dict(zip(columns, row)) for row in zip(*(column.tolist() for column in columns.values()))]
