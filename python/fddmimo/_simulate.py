"""Monte Carlo comparisons, and their figures."""

import math
import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._channels import Channels, inputs_of
from ._convert import Setting, as_texts, switch
from ._errors import FddMimoWarning, InputError
from ._native import Arrays, Host, call
from ._progress import ProgressLine, is_watched
from ._schemes import OwnFeedback, OwnPrecoder, announce, named

DROP_PREFIX = "drop."


class Rows(list[dict[str, Any]]):
    """The rows of a simulation.

    Attributes:
        understood: Which channel, users, array and SNRs it ran on, in a line.
        drops: With ``per_drop``, a dict per drop, grid point and scheme: the columns of drops.csv, and ``user_rates``.
        folder: The ``out`` of the run, if it had one.
    """

    understood: str = ""
    drops: Sequence[dict[str, Any]] = ()
    folder: str | None = None


def simulate(scenario: str | os.PathLike[str] | None = None, *,
             channel: "Setting | Channels | Mapping[str, Any] | NDArray[Any]" = None,
             feedback: Mapping[str, Any] | None = None,
             precoders: Mapping[str, Any] | None = None,
             per_drop: bool = False,
             out: str | os.PathLike[str] | None = None,
             overwrite: bool = False,
             progress: bool | Callable[[int, int], object] | None = None,
             **settings: Setting) -> Rows:
    """Compares schemes by Monte Carlo, all on the same drops. Ctrl-C stops it.

    Args:
        scenario: A scenario file, whose settings the keyword arguments override.
        channel: A model, a file or a folder; or arrays: a ``Channels``, a dict with the variables of a channel file, or one array H.
        feedback: Your own schemes by name. Each has ``encode(H)``, which gives a string of 0 and 1, and ``decode(bits, H_ul)``, which
            gives H_hat or (H_hat, error covariance); all three channels are ports x frequencies. For memory, or to learn the budget,
            a scheme instead has ``start(link)``, which gives such an object for one user in one drop.
        precoders: Your own precoders by name. Each is a function, or has a method ``precode``, from H_hat (users x ports) to
            F (ports x users). It is also given those of ``noise``, ``error_covariance`` and ``weights`` that it names as parameters.
        per_drop: Whether to fill the result's ``drops``.
        out: A folder for the report, the tables and the drops. The same call resumes it. Without it no file is written.
        overwrite: Replaces what ``out`` holds of another scenario, or of your own schemes.
        progress: True for a line on stderr, or a function of (finished drops, all drops). The default is the line where it is seen.
        settings: A list, a range or an array on a physical setting sweeps it.

    Returns:
        A dict per grid point and scheme with the columns of results.csv, ready for ``pandas.DataFrame``.
        ``sum_rate`` is in bit/s/Hz, and ``sum_rate_ci95`` is the half-width of its interval.
    """
    own_feedback = {name: OwnFeedback(name, scheme) for name, scheme in named("feedback", feedback).items()}
    own_precoders = {name: OwnPrecoder(name, precoder) for name, precoder in named("precoders", precoders).items()}
    inputs = {**announce("feedback", own_feedback), **announce("precoders", own_precoders)}
    settings.update(scenario=scenario, out=out, overwrite=switch(overwrite), per_drop=switch(per_drop))
    if _holds_arrays(channel):
        inputs.update(inputs_of(channel))
    else:
        settings["channel"] = channel  # type: ignore[assignment]
    if isinstance(channel, Channels) and settings.get("users") is None and scenario is None:
        settings["users"] = channel.H_dl.shape[1]

    line = ProgressLine()
    shows_line = is_watched() if progress is None else progress is True

    def step(name: str, owner: str, given: Arrays) -> Arrays:
        if name != "progress":
            answer: Arrays = getattr(own_precoders[owner] if name == "precode" else own_feedback[owner], name)(given)
            return answer
        if callable(progress):
            progress(*given["drops"].tolist())
        elif shows_line:
            line(*given["drops"].tolist())
        return {}

    try:
        columns, understood = call("simulate_with", inputs, settings, Host(step))
    finally:
        line.close()
    rows = _rows(columns)
    rows.understood = understood
    rows.folder = None if out is None else os.path.abspath(out)
    # The default budget binds nobody. One from a scenario file or a preset counts if it is swept.
    has_budget = settings.get("bits") is not None or len({row["bits"] for row in rows}) > 1
    for scheme in own_feedback.values():
        overruns = _overruns(scheme, rows) if has_budget else iter(())
        for warning in (*scheme.warnings(), *overruns):
            warnings.warn(warning, FddMimoWarning, stacklevel=2)
    return rows


def plot(run: Rows | str | os.PathLike[str], out: str | os.PathLike[str], *, names: Mapping[str, str] | None = None,
         **options: Setting) -> None:
    """Writes one figure of a finished run, for a paper. What it leaves out is told in warnings.

    Args:
        run: What ``simulate`` returned when given ``out``, or that folder.
        out: The figure. Its ending picks the format: .pdf, .svg, or .tex for pgfplots.
        names: The legend's text for each scheme.
        options: The flags of the tool's plot with underscores, such as ``x``, ``y``, ``schemes``, ``x_label``, ``width`` and
            ``no_intervals=True``, and swept settings with the values to show.
    """
    folder = run.folder if isinstance(run, Rows) else run
    if folder is None:
        raise InputError("run: a figure is drawn from a run's folder, and this run has none; give simulate out=")
    spelled = {key: switch(value) if isinstance(value, bool) else value for key, value in options.items()}
    entries = as_texts("names", [f"{scheme}={text}" for scheme, text in (names or {}).items()])
    call("plot", {"name": entries}, {"run": folder, "out": out, **spelled})


def _holds_arrays(channel: Any) -> bool:
    """False for a name or a path, which may stand alone in a list as any setting may."""
    is_list = isinstance(channel, (list, tuple)) or (isinstance(channel, np.ndarray) and channel.ndim == 1)
    items = channel if is_list else [channel]
    return channel is not None and not all(isinstance(item, (str, os.PathLike)) for item in items)


def _rows(columns: Arrays) -> Rows:
    means = {name: column for name, column in columns.items() if not name.startswith(DROP_PREFIX)}

    # With one object for every NaN, equal runs give rows that compare equal.
    values = ([value if value == value else math.nan for value in column.tolist()] for column in means.values())
    rows = Rows(dict(zip(means, row)) for row in zip(*values))
    per_drop = {name.removeprefix(DROP_PREFIX): column for name, column in columns.items() if name not in means}
    if per_drop:
        keys = list(means)[:list(means).index("scheme") + 1]
        rows.drops = [
            {**{key: row[key] for key in keys}, "drop": drop, **_of_drop(per_drop, drop, index, row["users"])}
            for drop in range(len(per_drop["sum_rate"])) for index, row in enumerate(rows)]
    return rows


def _of_drop(per_drop: Arrays, drop: int, index: int, users: int) -> dict[str, Any]:
    values = {name: column[drop, index].tolist() for name, column in per_drop.items()}
    return {**values, "user_rates": values["user_rates"][:users]}


def _overruns(scheme: OwnFeedback, rows: Rows) -> Iterator[str]:
    """A scheme that is told the budget is drawn against it, so it must not send more in silence."""
    own = [row for row in rows if scheme.has_states and row["scheme"].split("+")[0] == scheme.name]
    over = next((row for row in own if row["feedback_bits"] > row["bits"] + 1e-9), None)
    if over is not None:
        yield (f"{scheme.name} sends {over['feedback_bits']:.4g} bits where the budget is {over['bits']}; "
               "keep to link.bits, or compare by feedback_bits")
