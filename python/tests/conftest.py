"""These tests run on an installed wheel, and compare it with the tool that FDDMIMO_TOOL names."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import fddmimo


@pytest.fixture
def tool(tmp_path):
    def run(*arguments, **settings):
        flags = [f"--{key.replace('_', '-')}={','.join(map(str, np.atleast_1d(value)))}" for key, value in settings.items()]
        done = subprocess.run([os.environ["FDDMIMO_TOOL"], *map(str, arguments), *flags], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    return run


@pytest.fixture
def examples():
    return Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def paths(examples):
    """Four users with 3, 2, 4 and 3 paths."""
    return fddmimo.Paths.from_table(np.genfromtxt(examples / "paths.csv", delimiter=",", names=True, dtype=None, encoding="utf-8"))


@pytest.fixture
def normal():
    rng = np.random.default_rng(7)
    return lambda *shape: rng.standard_normal((*shape, 2)) @ [1, 1j] / np.sqrt(2)
