"""Parquet files, as text that is read like any other table. It is made a batch at a time."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from analysis.data.readers.messages import listed
from analysis.data.readers.sensors.headers import name_and_unit, understand
from analysis.errors import UserError

_BATCH_CELLS = 1 << 16
_PER_SECOND = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}


def unpacked_size(stream: IO[bytes]) -> int:
    """About what its values take in memory."""
    with _opened(stream) as file:
        facts = file.metadata
        stored = sum(facts.row_group(at).total_byte_size for at in range(facts.num_row_groups))
        return int(max(stored, facts.num_rows * facts.num_columns))


def notes_on(stream: IO[bytes]) -> tuple[str, ...]:
    """Which columns `as_text` leaves out."""
    with _opened(stream) as file:
        fields = _flat(file.schema_arrow.empty_table()).schema
    names = [field.name for field in fields if not _is_cell(field.type)]
    return (f"Columns of lists or bytes, not used: {listed(names)}.",) if names else ()


def as_text(stream: IO[bytes]) -> IO[bytes]:
    return io.BufferedReader(_Pieces(_lines(stream)))


class _Pieces(io.RawIOBase):
    def __init__(self, pieces: Iterator[bytes]) -> None:
        self.pieces, self.rest = pieces, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self.rest = self.rest or memoryview(next(filter(None, self.pieces), b""))
        size = min(len(buffer), len(self.rest))
        buffer[:size], self.rest = self.rest[:size], self.rest[size:]
        return size


@contextmanager
def _opened(stream: IO[bytes]) -> Iterator[Any]:
    import pyarrow as pa
    from pyarrow import parquet

    try:
        yield parquet.ParquetFile(stream, page_checksum_verification=True)
    except (pa.ArrowException, OSError, UnicodeError):
        raise UserError(
            "The Parquet file is damaged or cut short. Copy or save it again."
        ) from None


def _lines(stream: IO[bytes]) -> Iterator[bytes]:
    import pyarrow as pa
    from pyarrow import csv

    with _opened(stream) as file:
        flat = _flat(file.schema_arrow.empty_table()).schema
        kept = [at for at, field in enumerate(flat) if _is_cell(field.type)]
        ranges = _range_index(file)
        fields = [pa.field(name, pa.float64()) for name in ranges] + [flat[at] for at in kept]
        if len(fields) < 2:
            raise UserError("It has fewer than two plain columns. Save a column for each channel.")
        timed = any(understand(field.name).kind == "time" for field in fields)
        titles = [_title(field, timed) for field in fields]
        rows, done = max(1, _BATCH_CELLS // len(fields)), 0
        wanted = [one.name for one in file.schema_arrow if _holds_cells(one)]
        for batch in file.iter_batches(rows, columns=wanted):
            batch.validate(full=True)
            columns = [pa.array(values[done : done + len(batch)]) for values in ranges.values()]
            found = _flat(pa.Table.from_batches([batch])).columns
            columns += [_cells(one.combine_chunks()) for one in found if _is_cell(one.type)]
            options = csv.WriteOptions(include_header=not done)
            csv.write_csv(pa.table(columns, names=titles), lines := io.BytesIO(), options)
            yield lines.getvalue()
            done += len(batch)


def _flat(table: Any) -> Any:
    """A struct's fields as columns, such as gyro.x, and likewise a list that always holds three."""
    import pyarrow as pa
    import pyarrow.compute as pc

    while any(pa.types.is_struct(kind) for kind in table.schema.types):
        table = table.flatten()
    names, columns = [], []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if pa.types.is_fixed_size_list(column.type) and column.type.list_size == 3:
            names += [f"{name}.{axis}" for axis in "xyz"]
            columns += [pc.list_element(column, at) for at in range(3)]
        else:
            names.append(name)
            columns.append(column)
    return pa.table(columns, names=names)


def _holds_cells(field: Any) -> bool:
    import pyarrow as pa

    return any(map(_is_cell, _flat(pa.schema([field]).empty_table()).schema.types))


def _range_index(file: Any) -> dict[str, range]:
    """pandas stores an evenly spaced index as its start and its step, and not as a column."""
    try:
        ranges = {
            str(one["name"]): range(one["start"], one["stop"], one["step"])
            for one in (file.schema_arrow.pandas_metadata or {}).get("index_columns", [])
            if isinstance(one, dict) and one.get("name") is not None
        }
        rows, names = file.metadata.num_rows, file.schema_arrow.names
        return {
            name: values
            for name, values in ranges.items()
            if len(values) == rows
            and name not in names
            and max(map(abs, (values.start, values.stop))) < 2**63
        }
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
        return {}


def _is_cell(kind: Any) -> bool:
    from pyarrow import types

    kind = kind.value_type if types.is_dictionary(kind) else kind
    tests = (types.is_primitive, types.is_decimal, types.is_string, types.is_large_string)
    return any(test(kind) for test in (*tests, types.is_string_view))


def _is_time(kind: Any) -> bool:
    from pyarrow import types

    return bool(types.is_timestamp(kind) or types.is_duration(kind))


def _title(field: Any, timed: bool) -> str:
    """A column of times is the time, whatever it is called, unless another is called so."""
    title = " ".join(field.name.split())
    if _is_time(field.type) and (not timed or understand(title).kind == "time"):
        return f"{name_and_unit(title)[0] if timed else 'time'} (s)"
    return title


def _cells(column: Any) -> Any:
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_string_view(column.type):
        column = column.cast(pa.large_string())
    if _is_time(column.type):
        ticks = column.cast(pa.int64()).cast(pa.float64(), safe=False)
        return pc.divide(ticks, _PER_SECOND[column.type.unit])
    if pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
        return pc.replace_substring_regex(pc.utf8_slice_codeunits(column, 0, 200), r"[\r\n]", " ")
    return column
