"""The whole link on numpy arrays: uplink pilots, paths, reports, precoder, and the rates on the true downlink."""

from pathlib import Path

import numpy as np

import fddmimo

ANTENNAS = 64
SPACING_UL = 0.5 * 10 / 12  # half a wavelength at 12 GHz, in wavelengths at 10 GHz
UPLINK_NOISE = 10 ** ((-113 - 23) / 10)  # noise power over the user's power

table = np.genfromtxt(Path(__file__).with_name("paths.csv"), delimiter=",", names=True, dtype=None, encoding="utf-8")
paths = fddmimo.Paths.from_table(table)

# The base station finds the paths in 16 noisy pilot symbols. Uplink phases are unrelated to the downlink's.
rng = np.random.default_rng(1)
gains = 10 ** (paths.gain_db / 20) * np.exp(2j * np.pi * rng.random(paths.gain_db.shape))
steering = np.exp(-2j * np.pi * SPACING_UL * np.sin(np.radians(paths.angle_deg))[..., None] * np.arange(ANTENNAS))
uplink = np.nansum(gains[..., None] * steering, axis=1)
noise = np.sqrt(UPLINK_NOISE / 2) * (rng.standard_normal((*uplink.shape, 16, 2)) @ [1, 1j])
found = fddmimo.estimate(uplink[..., None] + noise, spacing_wavelengths=SPACING_UL)
print("Paths found per user:", found.paths.count, "of", paths.count)

# With the paths known at both ends, the users send 9 bits each, and the base station needs no phases.
reports = fddmimo.feedback(paths, "relative-phase", bits=9)
known = fddmimo.Paths(paths.angle_deg, paths.gain_db, count=paths.count)
F = fddmimo.precode(known, "relative-phase+robust", feedback=reports, antennas=ANTENNAS, bits=9).F
print("Reports:", reports)

perfect = fddmimo.precode(paths, "perfect+wmmse", antennas=ANTENNAS)
assert perfect.rates is not None
power = np.abs(perfect.H_hat @ F) ** 2  # with perfect CSI, H_hat is the true channel
signal = np.diag(power)
rates = np.log2(1 + signal / (power.sum(axis=1) - signal + 10 ** ((-113 - 40) / 10)))
print(f"Sum rate: {rates.sum():.1f} bit/s/Hz, and {perfect.rates.sum():.1f} with perfect CSI")

for row in fddmimo.simulate(schemes=["phase+zf", "relative-phase+robust"], bits=[6, 12], drops=50):
    print(f"{row['bits']:2} bits  {row['scheme']:22} {row['sum_rate']:6.1f} ± {row['sum_rate_ci95']:.1f} bit/s/Hz")
