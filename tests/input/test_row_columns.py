"""Columns that change the meaning of the rows: samples, multiplicities and flags."""

import re
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from cases import inf
from prokhorov import (
    DiagramError,
    as_diagram,
    as_diagrams,
    pairwise_distances,
    read_diagram,
    read_diagrams,
    wasserstein_distance,
)

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

STUDY = {"sample": list("BABA"), "dim": [1, 1, 1, 0], "birth": [0, 1, 0, 1], "death": [4, 2, 5, 3]}


@pytest.fixture(params=["dict", "pandas", "polars", "arrow", "csv", "slow csv", "npy"])
def read(request, tmp_path):
    def door(columns, dimension=None, by=None, **options):
        frame, path = pd.DataFrame(columns), tmp_path / "table"
        if "csv" in request.param:
            # A row of empty cells takes the file off the native parser.
            padding = "," * len(frame.columns) if "slow" in request.param else ""
            path.write_text(frame.to_csv(index=False) + padding)
        elif request.param == "npy":
            arrays = [np.array(frame[name].tolist()) for name in frame]
            with path.open("wb") as file:
                np.save(file, np.rec.fromarrays(arrays, names=list(frame)))
        else:
            make = {"dict": dict, "pandas": pd.DataFrame, "polars": pl.DataFrame, "arrow": pa.table}
            path = make[request.param](columns)
        in_file = request.param.endswith(("csv", "npy"))
        if by is None:
            return (read_diagram if in_file else as_diagram)(path, dimension, **options).tolist()
        split = read_diagrams if in_file else as_diagrams
        return [diagram.tolist() for diagram in split(path, dimension, by=by, **options)]

    return door


def bars(**columns):
    count = len(next(iter(columns.values())))
    return {**columns, "birth": list(range(count)), "death": [9] * count}


def test_samples_come_in_order_of_first_appearance(read):
    assert read(STUDY, 1, "sample") == [[[0, 4], [0, 5]], [[1, 2]]]
    assert read(STUDY, 0, "Sample") == [[], [[1, 3]]]
    assert read(STUDY, "all", "sample", infinity=5) == [[[0, 4], [0, inf]], [[1, 2], [1, 3]]]
    assert read(STUDY, None, ["sample", "dim"]) == [[[0, 4], [0, 5]], [[1, 2]], [[1, 3]]]
    assert read(STUDY, 0, ["sample", "dim"]) == [[], [], [[1, 3]]]
    with pytest.raises(DiagramError, match="has dimensions 0, 1"):
        read(STUDY, None, "sample")


@pytest.mark.parametrize("name", ["k", "order", "count", "id"])
@pytest.mark.parametrize("values", [[30, 4, 30], [0.5, 0.25, 0.5], ['a,"b"', "é", 'a,"b"']])
def test_any_column_can_split(read, name, values):
    assert read(bars(**{name: values}), 1, name) == [[[0, 9], [2, 9]], [[1, 9]]]


def test_a_long_shuffled_table_splits_as_pandas_groups_it(read):
    rng = np.random.default_rng(0)
    columns = {"patient": [f"p{i}" for i in rng.integers(0, 700, 5000)], "dim": [0, 1] * 2500}
    columns |= {"birth": rng.random(5000).tolist(), "death": (1 + rng.random(5000)).tolist()}
    frame = pd.DataFrame(columns)
    points, groups = frame[["birth", "death"]].to_numpy(), frame.groupby("patient").indices
    rows = (groups[patient] for patient in frame.patient.unique())
    expected = [points[own[own % 2 == 1]].tolist() for own in rows]
    assert read(columns, 1, "patient") == expected
    with pytest.warns(UserWarning, match="'patient' seems to split"):
        read(columns, 1)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("sample", list("AABB")),
        ("Subject ID", [7, 8]),
        ("time", [0.1, 0.2, 0.1]),
        ("id", [11, 11, 12, 12]),
        ("protein", ["1abc", "2xyz", "1abc", "2xyz"]),
        ("noise", [0.05, 0.05, 0.1]),
        ("treated", [True, False, False, True]),
    ],
)
def test_a_column_of_samples_gets_a_warning_that_names_it(read, name, values):
    with pytest.warns(UserWarning, match=f"'{name}' seems to split.*by='{name}'") as caught:
        assert len(read(bars(**{name: values}, dim=[1] * len(values)), 1)) == len(values)
    assert len(caught) == 1


@pytest.mark.parametrize(
    "columns",
    [
        {"sample": list("AAAA")},
        {"sample": list("AAAB"), "dim": [1, 1, 1, 0]},
        {"name": list("abcd")},
        {"index": [0, 1, 0, 1], "dim": [1, 1, 1, 1]},
        {"ratio": [0.5, 0.25, 0.5, 0.25]},
        {"birth_x": [3, 3, 4, 4]},
        {"color": ["red", "red", "blue", "blue"]},
    ],
)
def test_other_columns_get_none(read, columns):
    assert read(bars(**columns), 1)[:3] == [[0, 9], [1, 9], [2, 9]]


def test_a_column_that_follows_the_sample_or_the_dimension_splits_nothing_more(read):
    assert len(read(bars(shape=list("ooxx"), dim=[0, 0, 1, 1]), "all")) == 4
    assert len(read(bars(sample=list("AABB"), group=list("xxyy")), None, "sample")) == 2
    with pytest.warns(UserWarning, match=re.escape("by=['sample', 'time']")):
        read(bars(sample=list("AABB"), time=[1, 2, 1, 2]), None, "sample")


def test_samples_in_the_index_of_a_frame():
    parts = {name: pd.DataFrame(bars(dim=[1, 1])) for name in "BA"}
    with pytest.warns(UserWarning, match="'level_0' seems to split"):
        as_diagram(pd.concat(parts), 1)
    assert len(as_diagrams(pd.concat(parts, names=["scan", None]), 1, by="scan")) == 2
    with pytest.warns(UserWarning, match="index 'dim' looks like homology dimensions"):
        assert len(as_diagram(pd.DataFrame(bars(dim=[0, 1])).set_index("dim"))) == 2


def test_decimal_commas_leave_the_names_of_samples_alone(tmp_path):
    (tmp_path / "t").write_text("sample;birth;death\nA,1 ;0,5;2\nB;1;3\nA,1;1;4\n")
    with pytest.warns(UserWarning, match="sample 'A,1' has 1 essential"):
        first, _ = read_diagrams(tmp_path / "t", by="sample", infinity=4, essential=0)
    assert first.tolist() == [[0.5, 2], [1, 0]]


def test_the_distances_warn_of_samples_too():
    with pytest.warns(UserWarning, match="'sample' seems to split"):
        assert wasserstein_distance(pd.DataFrame(bars(sample=["A", "B"])), []) == 8.5
    with pytest.raises(DiagramError, match=r"as_diagrams\(table, by="):
        pairwise_distances(pd.DataFrame(STUDY))


@pytest.mark.parametrize(
    ("columns", "by", "message"),
    [
        (STUDY, "case", "no column is named 'case': split by one of 'sample', 'dim'"),
        (STUDY, "birth", "births and deaths are no samples"),
        (bars(sample=["A", ""]), "sample", "(row 1|line 3): 'sample' is missing"),
        (bars(sample=[1.0, np.nan]), "sample", "(row 1|line 3): 'sample' is missing"),
    ],
)
def test_bad_splits(read, columns, by, message):
    with pytest.raises(DiagramError, match=message):
        read(columns, 1, by)


def test_a_row_of_totals_warns(read):
    with pytest.warns(UserWarning, match="last row is read as a sample, 'Total'"):
        assert len(read(bars(sample=["A", "B", "Total"]), 1, "sample")) == 3


def test_a_header_alone_has_no_samples(tmp_path):
    (tmp_path / "t").write_text("sample,birth,death\n")
    assert read_diagrams(tmp_path / "t", by="sample") == []


def test_only_a_table_with_names_splits():
    for table in (np.ones((2, 2)), [pd.DataFrame(bars(sample=["A"]))]):
        with pytest.raises(DiagramError, match="no named columns to split by"):
            as_diagrams(table, by="sample")
    with pytest.raises(TypeError, match=r"by is \[\]"):
        as_diagrams(STUDY, by=[])


@pytest.mark.parametrize("name", ["multiplicity", "Mult", "count"])
def test_a_multiplicity_counts(read, name):
    assert read(bars(**{name: [2, 0, 1]})) == [[0, 9], [0, 9], [2, 9]]
    columns = bars(**{name: [2, 7, 1]}, dim=[1, 0, 1], sample=list("ABB"))
    assert read(columns, 1, "sample") == [[[0, 9], [0, 9]], [[2, 9]]]
    assert wasserstein_distance({"birth": [0], "death": [4], name: [3]}, []) == 6


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ([1, -1], "multiplicity is -1: write a whole number"),
        ([1, 2.5], "multiplicity is 2.5"),
        ([1, inf], "multiplicity is inf"),
        ([1, 1e18], r"multiplicity is 1e\+18.*limit of 50000000"),
        ([3e7, 3e7], "add up to 60000000 points, over the limit"),
        ([1, np.nan], "NaN in row 1|the multiplicity is empty"),
    ],
)
def test_a_bad_multiplicity_is_refused_before_anything_is_allocated(read, counts, message):
    tracemalloc.start()
    with pytest.raises(DiagramError, match=message):
        read(bars(multiplicity=[float(count) for count in counts]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**26


def test_multiplicities_of_many_samples_must_fit_in_memory_together(monkeypatch):
    monkeypatch.setattr("prokhorov._runtime.machine.memory", lambda: 1e9)
    with pytest.raises(MemoryError, match="check its multiplicities"):
        as_diagrams(bars(sample=list("ABC"), multiplicity=[4e7] * 3), by="sample")


@pytest.mark.parametrize("name", ["n", "Freq", "weight"])
def test_a_column_that_may_count_warns(read, name):
    with pytest.warns(UserWarning, match=f"'{name}' could say how often"):
        assert len(read(bars(**{name: [3, 1]}))) == 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(read(bars(**{name: [1, 1]}))) == len(read(bars(**{name: [0.5, 2.0]}))) == 2


@pytest.mark.parametrize(
    "flags", [{"is_finite": [0, 1]}, {"essential": [True, False]}, {"Infinite": ["yes", "NO"]}]
)
def test_a_flag_says_that_a_class_never_dies(read, flags):
    assert read(bars(**flags)) == [[0, inf], [1, 9]]
    with pytest.raises(DiagramError, match="is 'maybe': write true or false"):
        read(bars(**dict.fromkeys(flags, ("no", "maybe"))))


@pytest.mark.parametrize("name", ["dim", "multiplicity", "essential", "sample"])
def test_a_wholly_empty_column_says_nothing(read, name):
    assert read(bars(**{name: [np.nan, np.nan]}), 1) == [[0, 9], [1, 9]]
