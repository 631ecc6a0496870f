"""Writes reference_drops.json: fixed drops run through the independent numpy implementation of the method.

Needs numpy, and that implementation in $FDDMIMO_TEST_DATA/reference. Arrays follow y = H F s, with F transposed.
"""
import json
import os
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, os.path.join(os.environ["FDDMIMO_TEST_DATA"], "reference"))
import reference as ref  # noqa: E402

SEED = 11
# antennas, users, paths, bits: fewer rows than antennas, more rows than antennas, no bits, more users than antennas
CASES = [(16, 3, 3, 9), (8, 4, 3, 12), (12, 3, 2, 0), (4, 5, 2, 7)]


def pairs(z):
    return [[[float(f"{v.real:.10g}"), float(f"{v.imag:.10g}")] for v in row] for row in z]


def case(rng, n, k, paths, total):
    theta, beta, phase = ref.drop(rng, k, paths)
    noise = np.full(k, 10 ** ((-113 - 40) / 10))
    a = ref.steering(theta, n)
    bits, q, e = map(np.array, zip(*(ref.phase_report(b, p, total) for b, p in zip(beta, phase))))
    u = ref.factors(a, beta, q, e)
    start = ref.rzf(ref.principal(u), noise)
    moments = u @ u.conj().transpose(0, 2, 1)
    schemes = ["perfect+zf", "perfect+rzf", "perfect+wmmse", "perfect+gpip", "geometry+zf", "phase-uniform+robust-gpip"]
    return {
        "antennas": n, "budget": total, "theta": theta.tolist(), "beta": beta.tolist(), "phase": phase.tolist(),
        "bits": bits.tolist(),
        "h_hat": pairs(np.einsum("knl,kl->kn", a, e * beta * np.exp(1j * q))),
        "iterates": [pairs(ref.gpip_dense(moments, noise, start, 0, t)[0].conj()) for t in range(11)],
        "sum_rates": {s: ref.rates(*ref.precode(s, theta, beta, phase, n, total, noise), noise).sum() for s in schemes},
    }


generator = np.random.default_rng(SEED)
lines = [json.dumps(case(generator, *c), separators=(",", ":")) for c in CASES]
Path(__file__).with_name("reference_drops.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
