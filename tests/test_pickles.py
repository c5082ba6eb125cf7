"""What a release has pickled opens, and works, in every later one.

The files of format 1 were written by commit a60551d, with NumPy 1.23, and must never be remade.
"""

import math
import pickle
from pathlib import Path

import pytest
from sklearn.base import clone

from cases import inf

X = [[0, 10], [2, 5], [0, inf]]
Y = [[0, 10.25], [2, 5], [1, 9]]


def stored(name):
    return pickle.loads((Path(__file__).parent / f"pickles/format_1/{name}.pickle").read_bytes())


def test_a_profile():
    profile = stored("profile")
    assert profile.bottlenecks.tolist() == [inf, 0.25]
    assert (profile(1), profile.prokhorov([0, 2])) == (1, 0.5)


def test_a_matching():
    matching = stored("matching")
    assert matching.distance == 0.25
    assert matching.pairs[:2].tolist() == [[0, 0], [1, 1]]
    assert matching.costs[matching.outliers].tolist() == [inf]


@pytest.mark.parametrize(
    ("name", "parameters", "distances"),
    [
        ("prokhorov", {"coef": [0, 4], "internal_p": 1}, [0.25, 0]),
        ("callable", {"f": math.floor}, [2, 1]),
        ("bottleneck", {"e": 0.001, "n_jobs": 2, "epsilon": None}, [4, 0]),
        ("tuned", {"coefs": [[1], [0, 10]], "cv": 5}, [0.3] * 20),
    ],
)
def test_a_fitted_transformer(name, parameters, distances):
    fitted = pickle.loads(pickle.dumps(stored(name)))
    assert fitted.transform([Y]).tolist() == [distances]
    assert len(fitted.get_feature_names_out()) == len(distances)
    assert parameters.items() <= clone(fitted).get_params().items()
    assert repr(fitted) == repr(clone(fitted))


def test_the_results_of_tuning():
    tuned = stored("tuned")
    assert (tuned.best_coef_, tuned.best_score_) == ([0, 10], 1)
    assert tuned.cv_results_["rank_test_score"].tolist() == [2, 1]
