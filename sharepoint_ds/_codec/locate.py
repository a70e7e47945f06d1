"""Finds out what a document holds, reading no further than the start of its data."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from sharepoint_ds._codec.diffgram.names import DIFFGR_NAMESPACE, DIFFGRAM, IS_DATASET, SCHEMA_TAGS
from sharepoint_ds._codec.rowset.names import DATA, FIELD_PREFIX, ROW, ROWS_URI, RS_URI, is_schema
from sharepoint_ds._errors import collect_warnings
from sharepoint_ds._limits import Limits
from sharepoint_ds._xml import feed, restore, too_deep

Kind = Literal["diffgram", "rowset", "fault"]

_SIGNS_OF_DATA = (DIFFGR_NAMESPACE, "xml-msdata", RS_URI, ROWS_URI)
_DATA: dict[str, Kind] = {
    DATA: "rowset",
    ROW: "rowset",
    DIFFGRAM: "diffgram",
    "{http://schemas.xmlsoap.org/soap/envelope/}Fault": "fault",
    "{http://www.w3.org/2003/05/soap-envelope}Fault": "fault",
}


@dataclass
class Findings:
    """What a document turned out to be.

    Attributes:
        kind: The data that was found first. A schema counts only where there is no data at all.
        is_recordset: Whether the rowset's schema is ADO's own, and not SharePoint's.
        escaped: The documents with data that stand escaped inside its texts.
        subject: The name of the first element that is not part of a SOAP envelope.
    """

    kind: Kind | None = None
    is_recordset: bool = False
    escaped: list[str] = field(default_factory=list)
    subject: str = ""


class _Scout:
    """The parser target that fills in the findings."""

    def __init__(self, limits: Limits) -> None:
        self.findings = Findings()
        self.schema_alone = Findings()
        self._limits = limits
        self._path: list[str] = []
        self._texts: list[str] = []
        self._xdr_depth = 0  # of the latest XDR schema, for as long as its parent is open

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        findings, path = self.findings, self._path
        if findings.kind:
            return
        name = tag.rpartition("}")[2]
        path.append(name)
        if len(path) > self._limits.depth:
            raise too_deep(self._limits)
        self._texts.clear()
        findings.kind = _DATA.get(tag)
        if path[:2] != ["Envelope", "Header"]:
            if not findings.subject and name not in ("Envelope", "Body"):
                findings.subject = name
            self._note_schema(tag, attributes)

    def _note_schema(self, tag: str, attributes: dict[str, str]) -> None:
        findings, path = self.findings, self._path
        if is_schema(tag):
            self._xdr_depth = len(path)
            findings.is_recordset = False
            self.schema_alone = Findings("rowset")
        elif self._xdr_depth and path[-1] == "AttributeType":
            if not attributes.get("name", "").startswith(FIELD_PREFIX):
                findings.is_recordset = self.schema_alone.is_recordset = True
        elif IS_DATASET in attributes or (tag in SCHEMA_TAGS and len(path) <= 2):
            self.schema_alone = Findings("diffgram")
            # Inside the DataSet's own element, plain rows follow, whatever their cells may hold.
            if len(path) == 3 and path[0] == attributes.get("name"):
                findings.kind = "diffgram"

    def data(self, text: str) -> None:
        if not self.findings.kind:
            self._texts.append(text)

    def end(self, tag: str) -> None:
        if self.findings.kind:
            return
        if len(self._path) < self._xdr_depth:
            self._xdr_depth, self.findings.is_recordset = 0, False
        self._path.pop()
        text = "".join(self._texts).strip().removeprefix("\ufeff")
        self._texts.clear()
        if text.startswith("<") and any(sign in text for sign in _SIGNS_OF_DATA):
            self.findings.escaped.append(restore(text))

    def close(self) -> None:
        """Do nothing: lxml also calls this after an error, which another one would hide."""


def locate(pieces: Iterable[bytes], limits: Limits) -> Findings:
    """Look through what `whole_tags` gives until a rowset, a DiffGram or a fault begins."""
    scout = _Scout(limits)
    with collect_warnings():  # the reader that follows reports any repair
        for _ in feed(pieces, scout, limits):
            if scout.findings.kind:
                break
    if scout.findings.kind or scout.findings.escaped or not scout.schema_alone.kind:
        return scout.findings
    return scout.schema_alone
