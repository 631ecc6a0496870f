"""Results against numpy, with no part of FddMimo on the other side."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fddmimo


def steering(angle_deg, antennas, spacing=0.5):
    return np.exp(-2j * np.pi * spacing * np.sin(np.radians(angle_deg))[..., None] * np.arange(antennas))


def rates(H, F, noise):
    power = abs(H @ F) ** 2
    signal = np.diagonal(power, axis1=-2, axis2=-1)
    return np.log2(1 + signal / (power.sum(axis=-1) - signal + noise))


@pytest.mark.parametrize("scheme, directions", [("zf", np.linalg.pinv), ("perfect+mrt", lambda H: H.conj().swapaxes(1, 2))])
def test_linear_precoders(normal, scheme, directions):
    H = normal(40, 3, 7)
    F = directions(H) / np.linalg.norm(directions(H), axis=1, keepdims=True) / np.sqrt(3)
    result = fddmimo.precode(H, scheme, downlink_dbm=10, noise_dbm=0)
    assert_allclose(result.F, F, atol=1e-9)
    assert_allclose(result.rates, rates(H, F, 0.1), atol=1e-9)


def test_reports_and_reconstruction_follow_the_quantiser(paths):
    index = np.round(paths.phase_deg / 45) % 8
    reports = fddmimo.feedback(paths, "phase-uniform", bits_per_path=3)
    assert reports.tolist() == ["".join(f"{int(i):03b}" for i in row[:count]) for row, count in zip(index, paths.count)]

    result = fddmimo.precode(paths, "phase-uniform+robust", bits_per_path=3, antennas=24)
    vectors = 10 ** (paths.gain_db[..., None] / 20) * steering(paths.angle_deg, 24)
    assert_allclose(result.H_hat, np.sinc(1 / 8) * np.nansum(np.exp(1j * np.pi / 4 * index)[..., None] * vectors, axis=1), atol=1e-15)
    H = np.nansum(np.exp(1j * np.radians(paths.phase_deg))[..., None] * vectors, axis=1)
    assert_allclose(result.rates, rates(H, result.F, 10 ** (-153 / 10)), atol=1e-9)
    assert_array_equal(result.bits, 3 * np.isfinite(paths.gain_db))


@pytest.mark.parametrize("bits", [0, 9, 200])
def test_the_two_ends_give_the_one_step_precoder(paths, bits):
    reports = fddmimo.feedback(paths, "relative-phase+robust", bits=bits)
    known = fddmimo.Paths(paths.angle_deg, paths.gain_db, count=paths.count)
    split = fddmimo.precode(known, "relative-phase+robust", feedback=reports, bits=bits)
    assert_array_equal(split.F, fddmimo.precode(paths, "relative-phase+robust", bits=bits).F)
    assert split.rates is None


def test_estimate_finds_planted_paths_in_a_batch(normal):
    angles = np.array([[[-20, 35], [10, 50]], [[0, -45], [25, -5]], [[3, 30], [-60, 60]]])
    amplitudes = np.tile([1, 0.5], (3, 2, 1))
    amplitudes[1, 0, 1] = 0
    Y = (amplitudes[..., None] * steering(angles, 64)).sum(axis=2)[..., None] + 0.01 * normal(3, 2, 64, 8)
    found = fddmimo.estimate(Y, spacing_wavelengths=0.5, false_alarm=1e-6)
    present = amplitudes > 0
    assert_array_equal(found.paths.count, present.sum(axis=2))
    assert_array_equal(np.isfinite(found.paths.angle_deg), present)
    assert (abs(found.paths.angle_deg - angles) < 4 * found.angle_sd_deg)[present].all()
    assert_allclose(found.paths.gain_db[present], 20 * np.log10(amplitudes[present]), atol=0.05)
    assert_allclose(found.noise_variance, 1e-4, rtol=0.6)

    # The bound for one path in 8 snapshots at broadside.
    bound = np.sqrt(6 * found.noise_variance[1, 0] / (8 * 64 * (64**2 - 1))) / np.pi
    assert found.angle_sd_deg[1, 0, 0] == pytest.approx(np.degrees(bound), rel=0.01)
    assert fddmimo.precode(found.paths, "geometry+zf").F.shape == (3, 64, 2)


@pytest.mark.parametrize("shape", [(16,), (1, 16), (16, 1), (1, 16, 1)])
def test_one_snapshot_may_have_any_of_the_tools_shapes(shape):
    found = fddmimo.estimate(steering(12.0, 16).reshape(shape), spacing_wavelengths=0.5, paths=1)
    assert_allclose(found.paths.angle_deg, [[12]], atol=1e-6)


def test_one_user_on_one_path_gets_the_array_gain(tmp_path):
    (tmp_path / "one.csv").write_text("user,angle_deg,gain_db\nu,20,-140\n")
    rows = fddmimo.simulate(channel=tmp_path / "one.csv", antennas=np.array([8, 32]), schemes="perfect+mrt", drops=3)
    assert [row["sum_rate"] for row in rows] == pytest.approx(np.log2(1 + np.array([8, 32]) * 10**1.3), rel=1e-12)
    assert [type(rows[0][key]) for key in ("antennas", "scheme", "sum_rate")] == [int, str, float]
