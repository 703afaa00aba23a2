"""Parquet files."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.tables.formats.sheet import ArraySheet, Sheet
from nozzle.tables.formats.spreadsheets import refusing
from nozzle.tables.limits import MAX_FILE_BYTES, check_extent

_DAMAGED = "the Parquet file is damaged or cut short; write it again, or save the table as CSV"
_BATCH = 65_536


def read_parquet(data: bytes) -> list[Sheet]:
    try:
        import pyarrow as arrow
        from pyarrow import parquet
    except ImportError:
        raise InputError("to read Parquet, install pyarrow; or save the table as CSV") from None

    with refusing(_DAMAGED):
        about = parquet.read_metadata(arrow.BufferReader(data))
        groups = [about.row_group(number) for number in range(about.num_row_groups)]
        check_extent(max(about.num_rows, sum(g.num_rows for g in groups)), about.num_columns)
        chunks = (group.column(at) for group in groups for at in range(group.num_columns))
        _check_size(sum(chunk.total_uncompressed_size for chunk in chunks))
        schema = about.schema.to_arrow_schema()
        fields = [field for field in schema if _is_plain(arrow.types, field.type)]
        names = [field.name for field in fields]
        # As a dictionary, a text that fills a million rows is held once.
        file = parquet.ParquetFile(arrow.BufferReader(data), read_dictionary=names)
        parts: list[list[NDArray[Any]]] = [[] for _ in fields]
        rows = size = 0
        for batch in file.iter_batches(_BATCH, columns=names, use_threads=False):
            check_extent(rows := rows + batch.num_rows, len(names))
            size += sum(getattr(column, "indices", column).nbytes for column in batch.columns)
            _check_size(size)
            for its_parts, column in zip(parts, batch.columns, strict=True):
                its_parts.append(_array(arrow, column))
        sheet = ArraySheet(names, [np.concatenate(part or [np.empty(0)]) for part in parts])
        notes = [_texts(field.metadata) for field in fields]
        sheet.units = [note.get("unit") or note.get("units") or "" for note in notes]
        sheet.properties = [
            f"{name}: {text}" for name, text in _texts(schema.metadata).items() if len(text) < 300
        ]
    return [sheet]


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"the Parquet file unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB; "
            "leave out the columns that are not needed"
        )


def _texts(metadata: dict[bytes, bytes] | None) -> dict[str, str]:
    pairs = (metadata or {}).items()
    return {k.decode(errors="replace").lower(): v.decode(errors="replace") for k, v in pairs}


def _is_plain(types: Any, kind: Any) -> bool:
    """Whether a column holds one number, date or text in each row."""
    kind = kind.value_type if types.is_dictionary(kind) else kind
    tests = (types.is_primitive, types.is_decimal, types.is_string, types.is_large_string)
    return any(test(kind) for test in tests)


def _array(arrow: Any, column: Any) -> NDArray[Any]:
    types, kind = arrow.types, column.type
    if types.is_dictionary(kind):
        words = np.array([*column.dictionary.to_pylist(), None], object)
        return words[column.indices.cast(arrow.int64()).fill_null(-1).to_numpy()]
    if types.is_integer(kind) or types.is_floating(kind) or types.is_decimal(kind):
        column = column.cast(arrow.float64(), safe=False)
    elif not (types.is_timestamp(kind) or types.is_duration(kind)):
        return np.array(column.to_pylist(), object)
    return column.to_numpy(zero_copy_only=False)
