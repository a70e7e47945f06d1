"""Bounds on what one document may cost."""

from dataclasses import dataclass, fields

from sharepoint_ds._errors import DecodeError


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """Bounds on one response or file, each well above what real farms send.

    Pass `limits=Limits(...)` to `Site` or `decode` to change one.

    Attributes:
        response_bytes: The size of one SOAP response, after decompression.
        depth: Levels of nested elements.
        columns: Columns in one table. One element may have 1,000 attributes more.
        digits: Digits in one number, counting those that an exponent stands for.
        schema_expansion: Declarations visited in one schema, as its references are followed.
        cells_per_byte: Cells for each byte of a document, once there are ten million. Empty cells
            take memory but no bytes.
    """

    response_bytes: int = 512 * 1024 * 1024
    depth: int = 200
    columns: int = 10_000
    digits: int = 4_000
    schema_expansion: int = 200_000
    cells_per_byte: int = 20

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isinstance(value, int) or value < 1:
                raise ValueError(f"Limits.{field.name} must be a positive integer, not {value!r}.")


DEFAULT_LIMITS = Limits()


def limit_advice(limits: Limits, name: str) -> str:
    """Return the end of a message about a passed limit: its value, and how to raise it."""
    return (
        f"the limit of {getattr(limits, name):,}. "
        f"If you trust the source, raise it with limits=Limits({name}=...)."
    )


def past_limit(limits: Limits, name: str, what: str, *, table: str | None = None) -> DecodeError:
    """Return the error for `what`, such as "The number of columns", passing a limit."""
    return DecodeError(f"{what} is past {limit_advice(limits, name)}", table=table)


def check_cells(limits: Limits, cells: int, size: int, table: str) -> None:
    """Refuse a document of `size` bytes that stands for far more cells than it spells out."""
    if cells > 10_000_000 and cells > limits.cells_per_byte * size:
        raise past_limit(limits, "cells_per_byte", "The number of cells a byte", table=table)
