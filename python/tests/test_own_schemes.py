"""The user's own feedback schemes and precoders beside the built-in ones."""

import csv
import subprocess
import sys
import traceback
import weakref

import numpy as np
import pytest
from own_schemes import Exact, RelativePhase, unpack

import fddmimo

SMALL = dict(antennas=8, users=3, drops=6)
MOVING = dict(SMALL, speed_kmh=3, reports=4, feedback_delay_ms=5)


def scheme(encode=lambda H: "1", decode=lambda bits, H_ul: H_ul):
    return type("Scheme", (), {"encode": staticmethod(encode), "decode": staticmethod(decode)})()


@pytest.mark.parametrize("settings", [SMALL, dict(SMALL, channel="cdl-c", polarizations=2, subcarriers=3, estimator="ideal", threads=2)])
def test_the_exact_channel_scores_as_perfect(settings):
    mine, perfect = fddmimo.simulate(schemes=["mine+wmmse", "perfect+wmmse"], feedback={"mine": Exact()}, **settings)
    assert mine["sum_rate"] == pytest.approx(perfect["sum_rate"], rel=1e-9)
    assert mine["feedback_bits"] == 128 * 8 * settings.get("subcarriers", 1)
    assert mine["pilot_symbols"] == 8 and mine["nmse_db"] == -300


def test_a_copy_of_relative_phase_scores_as_the_original():
    rows = fddmimo.simulate(schemes=["copy", "relative-phase"], feedback={"copy": RelativePhase()}, bits=[2, 7], antennas=32, users=4,
                            drops=10)
    for copy, original in zip(rows[::2], rows[1::2]):
        for column in "sum_rate", "feedback_bits", "nmse_db", "sgcs":
            assert copy[column] == pytest.approx(original[column], rel=1e-5), column


def test_the_exact_but_late_channel_scores_as_delayed():
    mine, delayed = fddmimo.simulate(schemes=["mine+zf", "delayed+zf"], feedback={"mine": Exact()}, **MOVING)
    assert mine["sum_rate"] == pytest.approx(delayed["sum_rate"], rel=1e-9)


def test_each_user_has_a_state_that_sees_its_steps_in_order_and_is_then_freed():
    logs = []
    alive = weakref.WeakSet()

    class State(Exact):
        def __init__(self):
            self.log = []
            logs.append(self.log)
            alive.add(self)
            assert len(alive) <= 3

        def hear(self, H_ul, time_s):
            self.log.append(f"hear {time_s * 1000:.0f}")

        def encode(self, H):
            self.log.append("encode")
            return super().encode(H)

        def predict(self, time_s):
            self.log.append(f"predict {time_s * 1000:.0f}")

    class Memory:
        def start(self, link):
            assert (link.ports, link.bits, link.feedback_delay_ms) == (8, 15, 5)
            return State()

    mine, delayed = fddmimo.simulate(schemes=["mine+zf", "delayed+zf"], feedback={"mine": Memory()}, warmup_reports=0, **MOVING)
    assert mine["sum_rate"] == pytest.approx(delayed["sum_rate"], rel=1e-9)
    assert logs == 18 * [[step for ms in (0, 5, 10, 15) for step in (f"hear {ms}", "encode", f"predict {ms + 5}")]]


def test_a_forecast_takes_the_place_of_the_decoded_estimate():
    truth = fddmimo.channels(**MOVING)
    futures = iter(truth.H_dl.reshape(-1, *truth.H_dl.shape[2:]))

    class Oracle(Exact):
        def start(self, link):
            state = Oracle()
            state.future = next(futures)
            return state

        def predict(self, time_s):
            return self.future[..., np.argmin(abs(truth.time_s - time_s))]

    mine, perfect = fddmimo.simulate(schemes=["mine+zf", "perfect+zf"], feedback={"mine": Oracle()}, **MOVING)
    assert mine["sum_rate"] == pytest.approx(perfect["sum_rate"], rel=1e-9)


def test_one_state_encodes_and_decodes_for_the_reports_figures_too(tmp_path):
    class Shaped(Exact):
        def start(self, link):
            return Shaped()

        def encode(self, H):
            self.shape = H.shape
            return super().encode(H)

        def decode(self, bits, H_ul):
            return unpack(bits).reshape(self.shape)

    fddmimo.simulate(schemes="mine", feedback={"mine": Shaped()}, out=tmp_path, **SMALL)
    assert (tmp_path / "beams.svg").exists()


def test_a_lost_report_is_encoded_and_not_decoded():
    steps = []
    counting = scheme(lambda H: steps.append("encode") or "1", lambda bits, H_ul: steps.append("decode") or H_ul)
    fddmimo.simulate(schemes="mine", feedback={"mine": counting}, report_loss=0.5, **MOVING)
    assert steps.count("encode") == 72 and 20 < steps.count("decode") < 52


def test_own_precoders_score_as_the_built_in_ones_and_get_the_covariance():
    def matched(H_hat):
        return 1e-9 * H_hat.conj().T / np.linalg.norm(H_hat, axis=1)

    class Robust:
        def precode(self, H_hat, noise, error_covariance):
            return fddmimo.precode(H_hat, error_covariance=error_covariance, downlink_dbm=0, noise_dbm=10 * np.log10(noise)).F

    rows = fddmimo.simulate(schemes=["phase+matched", "phase+mrt", "phase+own", "phase+robust"], bits=4,
                            precoders={"matched": matched, "own": Robust()}, **SMALL)
    assert rows[0]["sum_rate"] == pytest.approx(rows[1]["sum_rate"], rel=1e-9)
    assert rows[2]["sum_rate"] == pytest.approx(rows[3]["sum_rate"], rel=1e-6)


def test_the_forms_of_a_covariance_agree():
    def with_error(shape):
        return scheme(Exact().encode, lambda bits, H_ul: (Exact().decode(bits, H_ul), shape(np.mean(abs(H_ul) ** 2))))

    forms = {"a": lambda v: v, "b": lambda v: v * np.eye(8), "c": lambda v: np.dstack([v * np.eye(8)] * 2), "none": lambda v: None}
    rows = fddmimo.simulate(schemes=list(forms), feedback={name: with_error(form) for name, form in forms.items()}, subcarriers=2, **SMALL)
    rates = [row["sum_rate"] for row in rows]
    assert rates[1:3] == pytest.approx([rates[0]] * 2, rel=1e-6) and rates[0] < 0.99 * rates[3]


def test_without_an_uplink_the_decoder_is_given_none(normal):
    def decode(bits, H_ul):
        assert H_ul is None
        return unpack(bits)

    mine, perfect = fddmimo.simulate(channel=normal(3, 8, 5), schemes=["mine+zf", "perfect+zf"], snr_db=10, drops=4, estimator="ideal",
                                     feedback={"mine": scheme(Exact().encode, decode)})
    assert mine["sum_rate"] == pytest.approx(perfect["sum_rate"], rel=1e-9)


@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_arrives_with_its_traceback(threads):
    def broken_decoder(bits, H_ul):
        raise KeyError("my own fault")

    with pytest.raises(KeyError, match="my own fault") as caught:
        fddmimo.simulate(schemes="mine", feedback={"mine": scheme(decode=broken_decoder)}, threads=threads, **SMALL)
    assert traceback.extract_tb(caught.tb)[-1].name == "broken_decoder"


@pytest.mark.parametrize("own, message", [
    (dict(feedback={"mine": Exact}), "is a class"),
    (dict(feedback={"mine": object()}), "is no scheme"),
    (dict(feedback=Exact()), "give a dict"),
    (dict(feedback={"a+b": Exact()}), "cannot be a name"),
    (dict(feedback={"Perfect": Exact()}), "is taken"),
    (dict(feedback={"mine": scheme(encode=lambda H: "0120")}), "mine: encode gave '0120'"),
    (dict(feedback={"mine": scheme(encode=lambda H: [0, 1])}), "return one string"),
    (dict(feedback={"mine": scheme(decode=lambda bits, H_ul: None)}), "decode gave None"),
    (dict(feedback={"mine": scheme(decode=lambda bits, H_ul: H_ul.T)}), "H_hat of 1 x 8; return ports x frequencies, 8 x 1"),
    (dict(feedback={"mine": scheme(decode=lambda bits, H_ul: H_ul + np.nan)}), "NaN"),
    (dict(feedback={"mine": scheme(decode=lambda bits, H_ul: (H_ul, -1e-12))}), "not Hermitian and positive"),
    (dict(feedback={"mine": scheme(decode=lambda bits, H_ul: (H_ul, np.tri(8)))}), "not Hermitian and positive"),
    (dict(feedback={"mine": scheme(decode=lambda bits, H_ul: (H_ul, 2 - np.eye(8)))}), "not Hermitian and positive"),
    (dict(feedback={"mine": scheme(decode=lambda bits, H_ul: (H_ul, np.eye(3)))}), "error_covariance of 3 x 3"),
    (dict(precoders={"mine": lambda H, snr: H}), "cannot be called"),
    (dict(precoders={"mine": lambda H: H}), "F of 3 x 8; return ports x users"),
])
def test_a_faulty_scheme_is_named(own, message):
    with pytest.raises(fddmimo.InputError, match=message):
        fddmimo.simulate(schemes="mine" if "feedback" in own else "perfect+mine", **own, **SMALL)


@pytest.mark.parametrize("own, settings, message", [
    (scheme(decode=lambda bits, H_ul: H_ul / np.linalg.norm(H_ul)), dict(schemes="mine"), "dB stronger than the channels"),
    (Exact(), dict(schemes="perfect"), "did not run"),
    (type("Greedy", (), {"start": lambda self, link: Exact()})(), dict(schemes="mine", bits=9), "1024 bits where the budget is 9"),
])
def test_what_would_mislead_is_warned_of(own, settings, message):
    with pytest.warns(fddmimo.FddMimoWarning, match=message):
        fddmimo.simulate(feedback={"mine": own}, **settings, **SMALL)


def test_a_budget_that_a_scenario_file_sweeps_is_held_against_a_scheme(tmp_path):
    scenario = tmp_path / "scenario.toml"
    scenario.write_text("bits = [9, 18]\n")
    greedy = type("Greedy", (), {"start": lambda self, link: Exact()})()
    with pytest.warns(fddmimo.FddMimoWarning, match="1024 bits where the budget is 9"):
        fddmimo.simulate(scenario, schemes="mine", feedback={"mine": greedy}, **SMALL)


def test_a_run_resumes_only_while_the_scheme_scores_the_same(tmp_path):
    weights = {"bits": "1"}
    encoded = []

    def run(drops, **more):
        encoded.clear()
        mine = scheme(lambda H: encoded.append(H) or weights["bits"])
        return fddmimo.simulate(schemes="mine", feedback={"mine": mine}, antennas=8, users=3, drops=drops, **more)

    run(10, out=tmp_path)
    with pytest.warns(fddmimo.FddMimoWarning, match="resumed with 10 saved drops"):
        resumed = run(12, out=tmp_path)

    # Three drops are checked, two are new, and the report draws the beams of one.
    assert len(encoded) == 3 * (3 + 2 + 1)
    assert resumed == run(12)

    weights["bits"] = "11"
    before = (tmp_path / "results.csv").read_text()
    with pytest.raises(fddmimo.InputError, match=r"your code \(feedback mine\) has changed"):
        run(12, out=tmp_path)
    assert (tmp_path / "results.csv").read_text() == before
    run(12, out=tmp_path, overwrite=True)
    assert [row["feedback_bits"] for row in csv.DictReader((tmp_path / "results.csv").read_text().splitlines())] == ["2"]


def test_ctrl_c_ends_the_calls_into_python_and_keeps_the_finished_drops(tmp_path):
    script = """
import os, signal, time, fddmimo
signal.signal(signal.SIGINT, signal.default_int_handler)
fddmimo.quiet()
calls = []
def matched(H):
    calls.append(1)
    return H.conj().T
def interrupt(done, drops):
    if done == 20:
        os.kill(os.getpid(), signal.SIGINT)
try:
    fddmimo.simulate(drops=10**7, schemes="perfect+mine", precoders={"mine": matched}, out="run", progress=interrupt)
except KeyboardInterrupt:
    count = len(calls)
    time.sleep(0.2)
    print(len(calls) - count)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120, cwd=tmp_path)
    assert (done.stdout, done.stderr) == ("0\n", "")
    assert "partial: " in (tmp_path / "run" / "results.csv").read_text()
