"""The example scripts run, on small inputs."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(script, *arguments, cwd):
    command = [sys.executable, EXAMPLES / script, *arguments]
    environment = {**os.environ, "MPLBACKEND": "agg"}
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def table(script, *arguments, cwd):
    done = run(script, *arguments, cwd=cwd)
    assert done.returncode == 0, done.stderr
    assert (cwd / script).with_suffix(".png").stat().st_size > 5000
    return [line.strip("| ").split(" | ") for line in done.stdout.splitlines()[2:]]


def test_gradient_descent_reaches_the_target(tmp_path):
    done = run("gradient_descent.py", cwd=tmp_path)
    distances = [float(line.split()[-1]) for line in done.stdout.splitlines()]
    assert distances == sorted(distances, reverse=True)
    assert distances[-1] < 1e-3 * distances[0]


@pytest.mark.long
def test_two_circles_lie_between_one_and_three(tmp_path):
    one_two, one_three, two_three = (float(r[2]) for r in table("three_circles.py", cwd=tmp_path))
    assert one_three > max(one_two, two_three)


@pytest.mark.long
def test_outlier_pixels(tmp_path):
    rows = table("outlier_pixels.py", "--samples", "20", "--no-wasserstein", cwd=tmp_path)
    assert len(rows) == 16
    paper_grid, default_grid, bottleneck = (float(row[4]) for row in rows[8:11])
    assert min(paper_grid, default_grid) > bottleneck


@pytest.mark.long
def test_six_shapes(tmp_path):
    options = ["--samples", "10", "--points", "30", "--no-wasserstein"]
    rows = table("six_shapes.py", *options, cwd=tmp_path)
    assert len(rows) == 32
    assert float(rows[0][4]) > 0.4


@pytest.fixture
def collection(tmp_path):
    labels = np.arange(40) % 2
    points = np.column_stack([np.zeros(40), 0.05 * (1 + labels) + np.arange(40) / 1e4])
    np.savez(tmp_path / "airplanes.npz", points=points, offsets=np.arange(41), labels=labels)
    return tmp_path / "airplanes.npz"


@pytest.mark.parametrize(
    "script", ["classification.py", pytest.param("airplanes.py", marks=pytest.mark.long)]
)
def test_a_labelled_collection(script, collection, tmp_path):
    rows = table(script, "--data", collection, cwd=tmp_path)
    distances = ["Prokhorov", "default", "bottleneck", "integrated", "W1", "W2"]
    assert [row[2].split()[0] for row in rows] == distances * 2
    assert {row[4] for row in rows} == {"1.0000"}


def test_accuracy_against_the_share_of_outliers(collection, tmp_path):
    [row] = table("outlier_shares.py", "--data", collection, cwd=tmp_path)
    assert row[:2] == ["airplanes", "1.00"]


@pytest.mark.long
def test_power(tmp_path):
    done = run("power.py", "--runs", "2", cwd=tmp_path)
    rows = [line.strip("| ").split(" | ") for line in done.stdout.splitlines()[2:]]
    assert [len(row) for row in rows] == [7] * 5, done.stderr
    assert float(rows[0][2]) > float(rows[0][4])


@pytest.mark.long
def test_the_comparison(tmp_path):
    options = "--samples", "8", "--splits", "1", "--only", "spots, with"
    done = run("comparison.py", *options, cwd=tmp_path)
    rows = [line.strip("| ").split(" | ") for line in done.stdout.splitlines() if "hot" in line]
    assert [len(row) for row in rows] == [9, 9], done.stderr
    integrated, bottleneck = (float(cell.strip("*")) for cell in rows[0][1:3])
    assert integrated > bottleneck


@pytest.mark.long
def test_nested_designs(tmp_path):
    done = run("nested_power.py", "--runs", "8", cwd=tmp_path)
    null, shifted = (line.strip("| ").split(" | ") for line in done.stdout.splitlines()[2:])
    assert float(null[3]) < 0.3 < min(float(null[1]), float(shifted[3]))


@pytest.mark.long
def test_the_guides_pictures(tmp_path):
    done = run("guide_figures.py", tmp_path, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    committed = {path.name for path in (EXAMPLES.parent / "docs").glob("guide_*.png")}
    assert {path.name for path in tmp_path.glob("*.png")} == committed != set()


def test_a_file_that_is_no_collection(tmp_path):
    np.savez(tmp_path / "other.npz", points=[])
    done = run("classification.py", "--data", "other.npz", cwd=tmp_path)
    assert "other.npz is not an .npz of points, offsets and labels" in done.stderr
