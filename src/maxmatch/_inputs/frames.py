"""One way to reach the columns of a pandas, Polars, Arrow or Dask frame, or of a record array."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from maxmatch._inputs.arrays import refuse_masked, wrong_shape
from maxmatch._support.foreign import is_a

Columns = tuple[Any, Any]
"""Each is an array of numbers, a `TextColumn`, or a list in which None or NaN marks a gap."""


class Frame(ABC):
    names: list[Any]
    selecting = "frame[{}]"
    """How its library picks a list of columns."""

    def __init__(self, table: Any) -> None:
        self.table = table

    @abstractmethod
    def head(self, rows: int) -> list[list[Any]]:
        """The first values of each column."""

    @abstractmethod
    def columns(self, places: list[int]) -> list[Any]:
        """Each as an array if it holds numbers without gaps, and otherwise as a list."""

    def ends(self, places: list[int]) -> list[Any]:
        """As `columns`, but strings that are not Python objects yet give a `TextColumn`."""
        return self.columns(places)

    def index(self, rows: int | None = None) -> list[Any] | None:
        """The names of the first rows, if the frame has any other than their positions."""
        return None


class _Pandas(Frame):
    def __init__(self, table: Any) -> None:
        self.table = table
        self.names = table.columns.tolist()

    def head(self, rows: int) -> list[list[Any]]:
        return [column.tolist() for _, column in self.table.iloc[:rows].items()]

    def columns(self, places: list[int]) -> list[Any]:
        return [
            column.to_numpy(column.dtype.kind + "8")
            if column.dtype.kind in "iuf" and not column.hasnans
            else column.tolist()
            for column in (self.table.iloc[:, place] for place in places)
        ]

    def ends(self, places: list[int]) -> list[Any]:
        from maxmatch._inputs.text_columns import pandas_texts

        return [pandas_texts(self.table.iloc[:, k]) or self.columns([k])[0] for k in places]

    def index(self, rows: int | None = None) -> list[Any] | None:
        index = self.table.index
        is_plain = is_a(index, "pandas", "RangeIndex") and index.start == 0 and index.step == 1
        return None if is_plain else index[:rows].tolist()


class _Dask(Frame):
    """Computes the first partition, and then only the columns that are needed."""

    def __init__(self, table: Any) -> None:
        self.table = table
        self.names = table.columns.tolist()
        self.first = _Pandas(table.partitions[0].compute())
        self.is_whole = table.npartitions == 1

    def head(self, rows: int) -> list[list[Any]]:
        if len(self.first.table) < rows and not self.is_whole:
            self.first, self.is_whole = _Pandas(self.table.compute()), True
        return self.first.head(rows)

    def columns(self, places: list[int]) -> list[Any]:
        frame, places = self._computed(places)
        return frame.columns(places)

    def ends(self, places: list[int]) -> list[Any]:
        frame, places = self._computed(places)
        return frame.ends(places)

    def _computed(self, places: list[int]) -> tuple[Frame, list[int]]:
        if self.is_whole:
            return self.first, places
        return _Pandas(self.table.iloc[:, places].compute()), list(range(len(places)))

    def index(self, rows: int | None = None) -> list[Any] | None:
        if rows is None and not self.is_whole:
            return self.table.index.compute().tolist()  # type: ignore[no-any-return]
        return self.first.index(rows)


class _Polars(Frame):
    selecting = "frame.select({})"

    def __init__(self, table: Any) -> None:
        self.table = table
        self.names = table.collect_schema().names()

    def head(self, rows: int) -> list[list[Any]]:
        return [column.to_list() for column in self._collected(self.table.head(rows))]

    def columns(self, places: list[int]) -> list[Any]:
        return list(map(_polars_values, self._series(places)))

    def ends(self, places: list[int]) -> list[Any]:
        from maxmatch._inputs.text_columns import polars_texts

        return [polars_texts(column) or _polars_values(column) for column in self._series(places)]

    def _series(self, places: list[int]) -> list[Any]:
        wanted = [self.names[place] for place in places]
        frame = self.table
        if hasattr(frame, "collect"):
            frame = frame.drop(set(self.names).difference(wanted)).collect()
        return list(map(frame.get_column, wanted))

    def _collected(self, frame: Any) -> Any:
        return (frame.collect() if hasattr(frame, "collect") else frame).get_columns()


class _Arrow(Frame):
    selecting = "table.select({})"

    def __init__(self, table: Any) -> None:
        self.table = table.read_all() if hasattr(table, "read_all") else table
        self.places = data_places(self.table.schema.names)
        self.names = [self.table.schema.names[place] for place in self.places]

    def head(self, rows: int) -> list[list[Any]]:
        return [self.table.column(place)[:rows].to_pylist() for place in self.places]

    def columns(self, places: list[int]) -> list[Any]:
        return [arrow_values(self.table.column(self.places[place])) for place in places]

    def ends(self, places: list[int]) -> list[Any]:
        from maxmatch._inputs.text_columns import arrow_texts

        columns = [self.table.column(self.places[place]) for place in places]
        return [arrow_texts(column) or arrow_values(column) for column in columns]


class _Records(Frame):
    def __init__(self, table: Any) -> None:
        self.table = table
        self.names = list(table.dtype.names)

    def head(self, rows: int) -> list[list[Any]]:
        return [list(self.table[name][:rows]) for name in self.names]

    def columns(self, places: list[int]) -> list[Any]:
        return [_from_numpy(self.table[self.names[place]]) for place in places]


def _adapter(table: Any) -> type[Frame] | None:
    if isinstance(table, np.ndarray):
        return _Records if table.dtype.names and table.ndim == 1 else None
    if is_a(table, "pandas", "DataFrame"):
        return _Pandas
    if is_a(table, "polars", "DataFrame", "LazyFrame"):
        return _Polars
    if is_a(table, "pyarrow", "Table", "RecordBatch", "RecordBatchReader"):
        return _Arrow
    return _Dask if is_a(table, "dask.dataframe", "DataFrame") else None


def is_frame(table: Any) -> bool:
    return _adapter(table) is not None


def frame_of(table: Any) -> Frame:
    adapter = _adapter(table)
    assert adapter is not None
    return adapter(table)


def data_places(names: list[str]) -> list[int]:
    """Those of the columns in which pandas and Dask have not stored an unnamed index."""
    is_index = ("__index_level_", "__null_dask_index__")
    return [place for place, name in enumerate(names) if not name.startswith(is_index)]


def arrow_values(column: Any) -> Any:
    """As `Frame.columns` gives them."""
    is_plain = _is_machine_number(str(column.type)) and not column.null_count
    return np.asarray(column) if is_plain else column.to_pylist()


def _polars_values(column: Any) -> Any:
    is_plain = _is_machine_number(str(column.dtype)) and not column.null_count()
    return column.to_numpy() if is_plain else column.to_list()


def _is_machine_number(kind: str) -> bool:
    kind = kind.lower().removeprefix("u")
    return kind in ("int8", "int16", "int32", "int64", "float", "float32", "float64", "double")


def is_grid(value: Any) -> bool:
    """Whether this is a two-dimensional array, NumPy's or another library's."""
    return hasattr(value, "__array__") and getattr(value, "ndim", None) == 2


def array_columns(grid: Any) -> Columns:
    """The two columns of an m × 2 array."""
    array = np.asanyarray(grid)
    if array.shape[1] != 2 and array.shape != (0, 0):
        raise wrong_shape(array.shape)
    refuse_masked(array)
    first, second = np.asarray(array).reshape(-1, 2).T
    return _from_numpy(first), _from_numpy(second)


def _from_numpy(column: Any) -> Any:
    refuse_masked(column)
    if column.dtype.kind in "iuf" and column.ndim == 1:
        return np.asarray(column)
    return list(column) if column.dtype.kind in "mM" else column.tolist()  # times stay times
