"""Finds out what a document holds, reading no further than the start of its data."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from sharepoint_ds._codec.rowset.names import DATA, FIELD_PREFIX, ROW, is_schema
from sharepoint_ds._errors import collect_warnings
from sharepoint_ds._limits import Limits
from sharepoint_ds._xml import feed, restore, too_deep

Kind = Literal["diffgram", "rowset", "fault"]

_DIFFGRAM = "urn:schemas-microsoft-com:xml-diffgram-v1"
_SIGNS_OF_DATA = (_DIFFGRAM, "xml-msdata", "urn:schemas-microsoft-com:rowset", "#RowsetSchema")
_FAULTS = {
    "{http://schemas.xmlsoap.org/soap/envelope/}Fault",
    "{http://www.w3.org/2003/05/soap-envelope}Fault",
}


@dataclass
class Findings:
    """What a document turned out to be.

    Attributes:
        kind: What was found first, if anything.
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
        self._limits = limits
        self._depth = 0
        self._texts: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        findings = self.findings
        if findings.kind:
            return
        self._depth += 1
        if self._depth > self._limits.depth:
            raise too_deep(self._limits)
        self._texts.clear()
        namespace, _, name = tag.rpartition("}")
        if not findings.subject and name not in ("Envelope", "Header", "Body"):
            findings.subject = name
        if name == "AttributeType" and not attributes.get("name", "").startswith(FIELD_PREFIX):
            findings.is_recordset = True
        elif tag in (DATA, ROW):
            findings.kind = "rowset"
        elif tag == f"{{{_DIFFGRAM}}}diffgram" or (name == "schema" and "XMLSchema" in namespace):
            findings.kind = "diffgram"
        elif tag in _FAULTS:
            findings.kind = "fault"

    def data(self, text: str) -> None:
        if not self.findings.kind:
            self._texts.append(text)

    def end(self, tag: str) -> None:
        self._depth -= 1
        if is_schema(tag) and not self.findings.kind:
            self.findings.kind = "rowset"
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
    return scout.findings
