"""The grid search behind ProkhorovDistanceCV."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import clone, is_classifier
from sklearn.metrics import check_scoring
from sklearn.model_selection import check_cv
from sklearn.neighbors import KNeighborsClassifier

from . import _core
from ._arguments import coefficients
from ._distance import prokhorov_distance
from ._machine import check_memory, thread_count
from ._types import Floats


def default_coefs(diagrams: list[Floats]) -> list[list[float]]:
    """Slopes from "one outlier at the largest weight" to "all points at a tenth of the median".

    Every length here is a median of the data's own, so the grid rescales with the diagrams.
    """
    lengths = [d[:, 1] / 2 - d[:, 0] / 2 for d in diagrams]
    if not any(np.isfinite(w).any() for w in lengths):
        # Only essential points: their offsets from the lowest take the place of weights.
        positions = [d[np.isfinite(d)] for d in diagrams]
        lowest = min((p.min() for p in positions if p.size), default=0.0)
        lengths = [p / 2 - lowest / 2 for p in positions]
    lengths = [kept for w in lengths if (kept := w[np.isfinite(w) & (w > 0)]).size]
    if not lengths:
        return [[0.0, 1.0]]
    largest = float(np.median([w.max() for w in lengths]))
    typical = float(np.median(np.concatenate(lengths)))
    size = float(np.median([len(w) for w in lengths]))
    # A whole number of octaves, so that rounding in the data's unit cannot shift the grid.
    octaves = np.clip(np.ceil(np.log2(10 * size * (largest / typical)) - 1e-6), 4, 60)
    return [
        [0.0, min(step / largest, 1e308)] for step in np.exp2(np.linspace(0, octaves, 40)).tolist()
    ]


def _checked_grid(coefs: Iterable[ArrayLike]) -> list[list[float]]:
    grid = []
    for i, coef in enumerate(coefs):
        try:
            grid.append(coefficients(coef))
            prokhorov_distance([], [], grid[-1])
        except (TypeError, ValueError) as error:
            raise type(error)(f"in coefs[{i}], {error}") from None
    if not grid:
        raise ValueError("coefs is empty: pass polynomials, such as [[0, 10], [0, 20]], or None")
    return grid


def search(
    diagrams: list[Floats],
    y: ArrayLike | None,
    groups: ArrayLike | None,
    *,
    coefs: Iterable[ArrayLike],
    estimator: Any,
    cv: Any,
    scoring: Any,
    n_jobs: int | None,
    internal_p: float,
) -> dict[str, Any]:
    """Score each polynomial on each split, and return the results in GridSearchCV's form."""
    grid = _checked_grid(coefs)
    plain_vote = estimator is None and scoring in (None, "accuracy")
    if estimator is None:
        estimator = KNeighborsClassifier(metric="precomputed")
    if y is None and is_classifier(estimator):
        raise ValueError("y is None, but choosing f needs labels: call fit(X, y)")
    if isinstance(scoring, list | tuple | set | dict):
        raise ValueError("scoring lists several scores: pass the one that should choose f")
    labels = None if y is None else np.asarray(y)
    scorer = check_scoring(estimator, scoring)
    splitter = check_cv(cv, labels, classifier=is_classifier(estimator))
    splits = list(splitter.split(np.zeros(len(diagrams)), labels, groups))
    # Beside the table, two matrices and the parts of one that a split takes are alive at once.
    size = _core.GridTable.bytes([len(d) for d in diagrams], len(grid)) + 24 * len(diagrams) ** 2
    check_memory(f"tuning on {len(diagrams):,} diagrams", size, "use a sample, or fewer coefs")

    envelope = [max(column) for column in zip_longest(*grid, fillvalue=0.0)]
    options = _core.Options(envelope, None, None, internal_p, thread_count(n_jobs), None, None)
    table = _core.GridTable(diagrams, grid, options)

    def score(matrix: Floats, train: Any, test: Any) -> float:
        y_train, y_test = (None, None) if labels is None else (labels[train], labels[test])
        fitted = clone(estimator).fit(matrix[np.ix_(train, train)], y_train)
        return float(scorer(fitted, matrix[np.ix_(test, train)], y_test))

    scores: list[list[float]] = []
    for number in range(len(grid)):
        matrix = table.distances(number)
        votes = None
        if plain_vote and labels is not None and labels.ndim == 1 and np.isfinite(matrix).all():
            votes = [_vote_accuracy(matrix, labels, *split) for split in splits]
        if votes is None or not scores:
            official = [score(matrix, *split) for split in splits]
            # scikit-learn scores the first candidate too, and all of them if it disagrees.
            plain_vote = plain_vote and votes == official
            votes = official
        scores.append(votes)
    return _results(grid, np.array(scores))


def _vote_accuracy(matrix: Floats, labels: NDArray[Any], train: Any, test: Any) -> float:
    """The accuracy of 5 nearest neighbours, with ties broken as scikit-learn breaks them.

    Its own checks of the same input, for each candidate and split, take most of a search's time.
    """
    classes, codes = np.unique(labels[train], return_inverse=True)
    nearest = np.argpartition(matrix[np.ix_(test, train)], min(4, len(codes) - 1), axis=1)[:, :5]
    votes = np.zeros((len(nearest), len(classes)), dtype=int)
    np.add.at(votes, (np.arange(len(nearest))[:, None], codes[nearest]), 1)
    return float(np.mean(classes[votes.argmax(axis=1)] == labels[test]))


def _results(grid: list[list[float]], scores: Floats) -> dict[str, Any]:
    means = scores.mean(axis=1)
    if np.isnan(means).all():
        raise ValueError(
            "every mean score is NaN: check that scoring suits these labels and splits"
        )
    losses = np.where(np.isnan(means), np.inf, -means)
    return {
        "params": [{"coef": coef} for coef in grid],
        **{f"split{i}_test_score": column for i, column in enumerate(scores.T)},
        "mean_test_score": means,
        "std_test_score": scores.std(axis=1),
        "rank_test_score": 1 + np.searchsorted(np.sort(losses), losses),
    }
