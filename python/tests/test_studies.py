"""Channels, per-drop results, reports, figures, error covariances and the codebooks on their own."""

import csv

import numpy as np
import pytest

import fddmimo

PANEL = dict(columns=4, polarizations=2, subcarriers=8)
URBAN = dict(PANEL, channel="uma", users=3, uplink_ghz=1.9, downlink_ghz=2.1, seed=5)


def zero_forcing_rate(H, noise):
    """H is users x ports. Every user has the same power."""
    F = np.linalg.pinv(H)
    F /= np.linalg.norm(F, axis=0) * np.sqrt(len(H))
    return np.log2(1 + abs(np.diag(H @ F)) ** 2 / noise)


@pytest.mark.parametrize("settings", [dict(antennas=8, users=3), dict(channel="rayleigh", antennas=4, users=2, snr_db=10), URBAN])
def test_the_channels_give_the_rates_of_every_drop(settings):
    data = fddmimo.channels(drops=3, **settings)
    rows = fddmimo.simulate(drops=3, schemes="perfect+zf", per_drop=True, **settings)
    assert data.axes == ("drops", "users", "ports", "frequencies") and data.H_ul.shape == data.H_dl.shape
    assert [row["drop"] for row in rows.drops] == [0, 1, 2]
    for H, row in zip(data.H_dl, rows.drops):
        rates = np.mean([zero_forcing_rate(H[..., f], data.noise) for f in range(H.shape[-1])], axis=0)
        assert row["user_rates"] == pytest.approx(rates, rel=1e-5)
        assert row["sum_rate"] == pytest.approx(rates.sum(), rel=1e-7)


def test_batches_join_up_and_have_axes_for_user_antennas_and_time():
    settings = dict(URBAN, user_antennas=2, speed_kmh=30, reports=3, feedback_delay_ms=5, bits=range(2, 9, 3))
    whole = fddmimo.channels(drops=3, **settings)
    assert dict(zip(whole.axes, whole.H_dl.shape)) == dict(drops=3, users=3, user_antennas=2, ports=8, frequencies=8, time=4)
    np.testing.assert_allclose(whole.time_s, [0, 0.005, 0.01, 0.015])
    np.testing.assert_array_equal(fddmimo.channels(drops=2, first_drop=1, **settings).H_ul, whole.H_ul[1:])


def test_arrays_score_as_their_file(tmp_path):
    data = fddmimo.channels(drops=2, **URBAN)
    pair = dict(data.scalars, H_ul=data.H_ul.reshape(6, 8, 8), H_dl=data.H_dl.reshape(6, 8, 8))
    np.savez(tmp_path / "pair.npz", **pair)
    settings = dict(schemes=["perfect+zf", "etype2"], drops=3)
    expected = fddmimo.simulate(channel=tmp_path / "pair.npz", users=3, **settings)
    assert fddmimo.simulate(channel=pair, users=3, **settings) == expected
    assert fddmimo.simulate(channel=data, **settings) == expected


def test_other_arrays_do_not_resume(tmp_path, normal):
    settings = dict(schemes="perfect+zf", snr_db=10, drops=2, out=tmp_path)
    H = normal(2, 4)
    assert fddmimo.simulate(channel=H, **settings) == fddmimo.simulate(channel=H, **settings)
    with pytest.raises(fddmimo.InputError, match="a different scenario"):
        fddmimo.simulate(channel=H.conj(), **settings)


def test_the_folder_and_the_figure_are_the_tools(tmp_path, tool):
    settings = dict(antennas=8, users=2, bits=np.arange(2, 9, 3), drops=4, schemes=["phase+zf", "relative-phase"])
    seen = []
    rows = fddmimo.simulate(out=tmp_path / "ours", per_drop=True, progress=lambda *counts: seen.append(counts), **settings)
    assert seen == [(1, 4), (2, 4), (3, 4), (4, 4)]
    tool("simulate", out="theirs", **settings)
    theirs = list(csv.DictReader((tmp_path / "theirs" / "drops.csv").read_text().splitlines()))
    assert len(theirs) == len(rows.drops) == 24
    for ours, their in zip(rows.drops, theirs):
        assert (ours["scheme"], str(ours["bits"]), str(ours["drop"])) == (their["scheme"], their["bits"], their["drop"])
        assert ours["net_sum_rate"] == pytest.approx(float(their["net_sum_rate"]), rel=1e-6)
    assert sorted(path.name for path in (tmp_path / "ours").iterdir()) == sorted(path.name for path in (tmp_path / "theirs").iterdir())

    fddmimo.plot(rows, tmp_path / "ours.tex", names={"phase+zf": "Plain, unaware"}, x_label="B", no_intervals=True, bits=[2, 8])
    tool("plot", "ours", "--no-intervals", out="theirs.tex", name="phase+zf=Plain, unaware", x_label="B", bits=[2, 8])
    assert (tmp_path / "ours.tex").read_text() == (tmp_path / "theirs.tex").read_text()


def test_progress_can_be_a_line(capsys):
    fddmimo.simulate(drops=3, antennas=8, users=2, progress=True)
    assert "\rfddmimo: 3 of 3 drops\n" in capsys.readouterr().err


def test_one_user_with_a_covariance_gets_the_leading_eigenvector_of_its_second_moment(normal):
    H = normal(5, 1, 6)
    errors = normal(5, 1, 6, 2)
    covariance = errors @ errors.conj().swapaxes(-1, -2)
    result = fddmimo.precode(H, error_covariance=covariance, downlink_dbm=0, noise_dbm=0, tolerance=1e-12, max_iterations=5000)
    assert result.rates is None
    for h, error, F, objective in zip(H[:, 0], covariance[:, 0], result.F, result.objective):
        moment = (np.outer(h, h.conj()) + error).conj()
        largest = np.linalg.eigvalsh(moment)[-1]
        assert (F.conj().T @ moment @ F).item().real == pytest.approx(largest, rel=1e-6)
        assert objective == pytest.approx(np.log2(1 + largest), rel=1e-6)


def test_covariances_may_differ_by_frequency_or_be_variances_or_have_single_precision(normal):
    H = normal(3, 16, 2)
    errors = 0.3 * normal(3, 2, 16, 2)
    covariance = np.moveaxis(errors @ errors.conj().swapaxes(-1, -2), 1, -1)

    def precode(H, covariance, **settings):
        return fddmimo.precode(H, error_covariance=covariance, downlink_dbm=10, noise_dbm=0, **settings)

    band = precode(H, covariance, subcarriers=2)
    np.testing.assert_allclose(band.F[..., 1], precode(H[..., 1], covariance[..., 1]).F, atol=1e-9)
    np.testing.assert_allclose(band.objective, precode(H, covariance.astype(np.complex64), subcarriers=2).objective, rtol=1e-2)
    variances = np.array([0.1, 0.2, 0])
    np.testing.assert_allclose(precode(H[..., 0], variances).F, precode(H[..., 0], variances[:, None, None] * np.eye(16)).F, atol=1e-9)


@pytest.mark.parametrize("name", ["type1", "type2", "etype2"])
def test_a_codebook_on_its_own_scores_as_in_a_simulation(name):
    settings = dict(PANEL, channel="cdl-c", users=3, drops=4, estimator="ideal")
    H = fddmimo.channels(**settings).H_dl
    codebook = fddmimo.Codebook(name, **PANEL)
    bits = codebook.encode(H)
    sgcs = abs(np.sum(codebook.decode(bits).conj() * H, axis=-2)) ** 2 / np.sum(abs(H) ** 2, axis=-2)
    row, = fddmimo.simulate(schemes=f"{name}+mrt", **settings)
    assert bits.shape == (4, 3) and codebook.encode(H[1, 2]) == bits[1, 2]
    assert np.char.str_len(bits).mean() == pytest.approx(row["feedback_bits"])
    assert sgcs.mean() == pytest.approx(row["sgcs"], rel=1e-6)


def test_a_codebook_of_two_layers_shares_the_power(normal):
    codebook = fddmimo.Codebook("etype2", user_antennas=2, layers=2, subbands=4, **PANEL)
    bits = codebook.encode(normal(2, 8, 8))
    np.testing.assert_allclose(np.sum(abs(codebook.precoders(bits)) ** 2, axis=1), np.full((2, 4), 0.5))
    assert codebook.decode(bits).shape == (2, 8, 8)


@pytest.mark.parametrize("call, message", [
    (lambda: fddmimo.channels(antennas=[8, 16]), "antennas: the channels differ"),
    (lambda: fddmimo.channels(drops=10**6), "at a time, with first_drop"),
    (lambda: fddmimo.channels(first_drop=-1), "first_drop: '-1' is out of range"),
    (lambda: fddmimo.simulate(channel=(np.eye(2), np.eye(2))), "which band is which"),
    (lambda: fddmimo.plot(fddmimo.Rows(), "figure.pdf"), "give simulate out="),
    (lambda: fddmimo.precode(np.eye(2), "zf", error_covariance=[1, 1]), "would not read error_covariance"),
    (lambda: fddmimo.precode(np.eye(2), error_covariance=np.eye(2)), "give a matrix per user"),
    (lambda: fddmimo.precode(np.eye(2), error_covariance=[1, -1]), r"error_covariance\[1\] is not Hermitian"),
    (lambda: fddmimo.precode(np.eye(2), error_covariance=[1, 1], snr_db=3), "would rescale H"),
    (lambda: fddmimo.Codebook("fetype2", **PANEL), "formed from an uplink"),
    (lambda: fddmimo.Codebook("type1", **PANEL).encode(np.ones((8, 3))), "is for 8 ports x 8 frequencies"),
    (lambda: fddmimo.Codebook("etype2", **PANEL).decode("01"), "no etype2 report"),
])
def test_bad_input_is_refused(call, message):
    with pytest.raises(fddmimo.InputError, match=message):
        call()


def test_a_file_that_has_the_name_of_a_later_model_comes_first_and_a_run_folder_does_not(tmp_path, monkeypatch, examples):
    monkeypatch.chdir(tmp_path)
    settings = dict(schemes="perfect+zf", drops=2, users=2, antennas=8)
    assert fddmimo.simulate(channel="umi", out="umi", **settings) == fddmimo.simulate(channel="umi", **settings)

    expected = fddmimo.simulate(channel=examples / "paths.csv", **settings)
    (tmp_path / "beside").mkdir()
    (tmp_path / "beside" / "scenario.toml").write_text('channel = "rma"')
    for name in "UMa", "beside/rma":
        (tmp_path / name).write_bytes((examples / "paths.csv").read_bytes())
    for given in dict(channel="UMa"), dict(scenario="beside/scenario.toml"):
        with pytest.warns(fddmimo.FddMimoWarning, match="not the model of that name"):
            assert fddmimo.simulate(**given, **settings) == expected


def test_a_ragged_channel_is_bad_input():
    with pytest.raises(fddmimo.InputError, match="not a rectangular array"):
        fddmimo.simulate(channel=[[[1, 2], [3]]], drops=1)
