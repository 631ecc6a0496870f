"""The product's two robust precoders in vectorised numpy, as a careful user would write them.

Everything is batched over users, works in the span of the channels, and factors one matrix per iteration.
`rows` is users x rank x antennas, scaled so that the noise is 1: a beam f reaches user k with power |rows[k] @ f|^2.
"""
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
TOLERANCE = 1e-3
MAX_ITERATIONS = 200


def adjoint(a: Array) -> Array:
    return a.conj().swapaxes(-1, -2)


def unit_columns(a: Array) -> Array:
    result: Array = a / np.linalg.norm(a, axis=0)
    return result


class Cell:
    """The users' rows in an orthonormal basis of their span. Precoders are coordinates x users."""

    def __init__(self, rows: Array) -> None:
        self.users, self.rank, antennas = rows.shape
        self.basis, triangle = np.linalg.qr(adjoint(rows.reshape(-1, antennas)))
        self.columns = triangle
        self.flat = adjoint(triangle).copy()
        self.blocks = self.flat.reshape(self.users, self.rank, -1)
        self.identity = np.eye(len(triangle))

    def received(self, gains: Array) -> Array:
        power: Array = (gains.real**2 + gains.imag**2).reshape(self.users, self.rank, -1).sum(axis=1)
        return power

    def measure(self, f: Array) -> tuple[Array, Array, Array, float]:
        """Gains, each user's total and disturbance, and the objective."""
        gains = self.flat @ f
        power = self.received(gains)
        total = power.sum(axis=1) + 1
        disturbance = total - power.diagonal()
        return gains, total, disturbance, float(np.log2(total / disturbance).sum())

    def loaded(self, prices: Array) -> Array:
        matrix: Array = (self.columns * prices.repeat(self.rank)) @ self.flat + prices.sum() * self.identity
        return matrix

    def per_user(self, solved: Array) -> Array:
        return solved.reshape(-1, self.users, self.rank).swapaxes(0, 1)

    def directions(self, prices: Array) -> Array:
        """Each user's unit beam of most signal per priced leakage."""
        solved = self.per_user(np.linalg.solve(self.loaded(prices), self.columns))
        best = np.linalg.eigh(self.blocks @ solved)[1][..., -1:]
        return unit_columns((solved @ best)[..., 0].T)

    def rzf_start(self) -> Array:
        best = np.linalg.eigh(self.blocks @ adjoint(self.blocks))[1][..., -1:]
        strongest = (adjoint(best) @ self.blocks)[:, 0]
        return unit_columns(adjoint(np.linalg.solve(strongest @ adjoint(strongest) + self.users * np.eye(self.users), strongest)))

    def gpip_step(self, f: Array, gains: Array, total: Array, disturbance: Array) -> Array:
        wanted = self.columns @ (gains / total.repeat(self.rank)[:, None]) + (1 / total).sum() * f
        solved = np.linalg.solve(self.loaded(1 / disturbance), np.concatenate([wanted, self.columns], axis=1))
        beams, own = solved[:, :self.users].T[..., None], self.per_user(solved[:, self.users:])
        downdate = disturbance[:, None, None] * np.eye(self.rank) - self.blocks @ own
        result: Array = (beams + own @ np.linalg.solve(downdate, self.blocks @ beams))[..., 0].T
        return result

    def priced_step(self, f: Array, gains: Array, total: Array, disturbance: Array) -> Array:
        prices = 1 / disturbance - 1 / total
        beams = self.directions(prices)
        power = self.received(self.flat @ beams)
        own = power.diagonal()
        result: Array = beams * np.sqrt((1 / (prices @ power - prices * own + prices.sum()) - disturbance / own).clip(0))
        return result

    def iterate(self, f: Array, *steps: Callable[[Array, Array, Array, Array], Array]) -> tuple[Array, float, int]:
        """Takes the first of the steps that does not lower the objective, or else the last, until it settles."""
        f = f / np.linalg.norm(f)
        state = self.measure(f)
        for count in range(1, MAX_ITERATIONS + 1):
            for step in steps:
                trial = step(f, *state[:3])
                trial /= np.linalg.norm(trial)
                reached = self.measure(trial)
                if reached[3] >= state[3]:
                    break
            change, f, state = reached[3] - state[3], trial, reached
            if abs(2**change - 1) < TOLERANCE:
                break
        return self.basis @ f, state[3], count


def robust_gpip(rows: Array) -> tuple[Array, float, int]:
    """F, the objective and the iterations."""
    cell = Cell(rows)
    return cell.iterate(cell.rzf_start(), cell.gpip_step)


def robust(rows: Array) -> tuple[Array, float, int]:
    """F, the objective and the iterations."""
    cell = Cell(rows)
    return cell.iterate(cell.directions(np.ones(cell.users)), cell.priced_step, cell.gpip_step)
