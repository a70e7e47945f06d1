"""`decode`: from any saved or received document to a DataSet."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import IO, NoReturn, TypeAlias

from sharepoint_ds._codec.diffgram import read_diffgram
from sharepoint_ds._codec.diffgram.whitespace import protect_whitespace
from sharepoint_ds._codec.faults import fault_error
from sharepoint_ds._codec.fields.schema import ListSchema, read_schema
from sharepoint_ds._codec.locate import Findings, locate
from sharepoint_ds._codec.rowset.ado import keep_line_breaks
from sharepoint_ds._codec.rowset.huge import RowStream, open_stream
from sharepoint_ds._codec.rowset.table import read_table
from sharepoint_ds._errors import DecodeError, excerpt, warn
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._xml import (
    Element,
    NotUriError,
    Payload,
    disguise_namespaces,
    find,
    parse,
    to_utf8,
    utf8_chunks,
    whole_tags,
)

Source: TypeAlias = bytes | str | os.PathLike[str] | IO[bytes] | Payload

_CHUNK = 16 * 1024
_MOST_ESCAPINGS = 3


def decode(
    source: Source, *, schema: Source | None = None, raw: bool = False, limits: Limits | None = None
) -> DataSet:
    """Read a rowset or a DiffGram, bare, in a SOAP envelope, or escaped inside a string result.

    Args:
        source: XML as `bytes` or `str`, a `Path`, a binary file or a `Payload`.
        schema: In the same forms, the GetList response for a Lists rowset, whose values stay text
            without one, or the XSD for a DiffGram that was sent without.
        raw: Give each cell's wire text.
        limits: Bounds on the document. By default a `Payload`'s are those of its site.

    Raises:
        DecodeError: The document is damaged, holds no data, or has a value that does not fit its
            column's type.
        ServerError: The document is a SOAP fault.
    """
    limits = limits or (source._limits if isinstance(source, Payload) else DEFAULT_LIMITS)
    live = isinstance(source, Payload)
    data = _read(source)
    findings = _locate(data, limits)
    for _ in range(_MOST_ESCAPINGS):
        if findings.kind or not findings.escaped:
            break
        if len(findings.escaped) > 1:
            warn(f"Only the first of {len(findings.escaped)} escaped documents was decoded.")
        if b"\r" in data:  # the parser has made line feeds of the raw ones, which are data
            findings = _locate(protect_whitespace(data), limits)
        data, live = to_utf8(findings.escaped[0]), False
        findings = _locate(data, limits)
    read: Callable[[bytes], DataSet]
    if findings.kind == "diffgram":
        xsd = None if schema is None else _read(schema)
        read = partial(read_diffgram, schema=xsd, raw=raw, limits=limits)
    elif findings.kind == "rowset":
        fields = _list_schema(schema, findings, limits)
        read = partial(read_table, schema=fields, raw=raw, limits=limits, live=live)
        data = keep_line_breaks(data) if findings.is_recordset else data
    else:
        _refuse(data, findings, limits)
    try:
        return read(data)
    except NotUriError:  # too rare to be worth a pass over every document
        return read(disguise_namespaces(data))


def stream_rows(
    file: IO[bytes],
    *,
    schema: Source | None = None,
    raw: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> RowStream | None:
    """Open a seekable file's one flat rowset in constant memory. `None` if it needs `decode`."""
    findings = Findings()

    def pieces() -> Iterable[bytes]:
        file.seek(0)
        whole = whole_tags(utf8_chunks(iter(partial(file.read, 16 * _CHUNK), b"")))
        return map(keep_line_breaks, whole) if findings.is_recordset else whole

    findings = locate(pieces(), limits)
    if findings.kind != "rowset":
        return None
    fields = _list_schema(schema, findings, limits)
    return open_stream(pieces, schema=fields, raw=raw, limits=limits)


def _read(source: Source) -> bytes:
    if isinstance(source, Payload):
        return to_utf8(source.content)
    if isinstance(source, os.PathLike):
        return to_utf8(Path(source).read_bytes())
    if isinstance(source, str) and source.strip() and "<" not in source:
        raise DecodeError(f"{excerpt(source)} is not XML. To read a file, pass a pathlib.Path.")
    if isinstance(source, str | bytes | bytearray | memoryview):
        return to_utf8(source if isinstance(source, str) else bytes(source))
    if hasattr(source, "read"):
        return to_utf8(source.read())
    raise TypeError(
        "decode takes XML as bytes or str, a Path, a binary file or a Payload, "
        f"not {type(source).__name__}."
    )


def _locate(data: bytes, limits: Limits) -> Findings:
    chunks = (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
    return locate(whole_tags(chunks), limits)


def _refuse(data: bytes, findings: Findings, limits: Limits) -> NoReturn:
    if findings.kind == "fault":
        _raise_any_fault(parse(data, limits), "The saved call")
    advice = ""
    if findings.subject in ("GetListResponse", "List"):
        advice = " Give it as the schema, and a GetListItems response as the source."
    raise DecodeError(f"The document, {findings.subject}, holds no rowset or DiffGram.{advice}")


def _raise_any_fault(root: Element, context: str) -> None:
    if (fault := find(root, "Fault")) is not None:
        raise fault_error(fault, context=context)


def _list_schema(schema: Source | None, findings: Findings, limits: Limits) -> ListSchema | None:
    if schema is None:
        return None
    try:
        root = parse(_read(schema), limits)
    except DecodeError as error:
        raise DecodeError(f"The schema cannot be read. {error}") from None
    _raise_any_fault(root, "The call that gave the schema")
    element = next((fields.getparent() for fields in root.iterfind(".//{*}Fields")), None)
    if element is None:
        raise DecodeError("The schema for a rowset is a GetList response, but this has no Fields.")
    if findings.is_recordset:
        warn("The rowset has a schema of its own and is not a list's, so schema= was not used.")
        return None
    return read_schema(element, limits)
