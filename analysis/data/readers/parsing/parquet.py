"""Parquet files, as text that is read like any other table. It is made a batch at a time."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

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
        fields = [field for field in file.schema_arrow if _is_cell(field.type)]
        if len(fields) < 2:
            raise UserError("It has fewer than two plain columns. Save a column for each channel.")
        timed = any(understand(field.name).kind == "time" for field in fields)
        titles = [_title(field, timed) for field in fields]
        rows, header = max(1, _BATCH_CELLS // len(fields)), True
        for batch in file.iter_batches(rows, columns=[field.name for field in fields]):
            batch.validate(full=True)
            table = pa.table([_cells(column) for column in batch.columns], names=titles)
            csv.write_csv(table, lines := io.BytesIO(), csv.WriteOptions(include_header=header))
            yield lines.getvalue()
            header = False


def _is_cell(kind: Any) -> bool:
    from pyarrow import types

    kind = kind.value_type if types.is_dictionary(kind) else kind
    tests = (types.is_primitive, types.is_decimal, types.is_string, types.is_large_string)
    return any(test(kind) for test in tests)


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
    if _is_time(column.type):
        ticks = column.cast(pa.int64()).cast(pa.float64(), safe=False)
        return pc.divide(ticks, _PER_SECOND[column.type.unit])
    if pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
        return pc.replace_substring_regex(pc.utf8_slice_codeunits(column, 0, 200), r"[\r\n]", " ")
    return column
