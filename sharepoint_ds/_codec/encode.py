"""`encode`: from a DataSet to either format."""

from typing import Literal

from sharepoint_ds._codec.diffgram import write_diffgram
from sharepoint_ds._codec.rowset.write import write_rowset
from sharepoint_ds._errors import EncodeError
from sharepoint_ds._model.dataset import DataSet


def encode(dataset: DataSet, *, format: Literal["diffgram", "rowset"] = "diffgram") -> bytes:
    """Write a DataSet, with its schema and its pending changes, as UTF-8 XML.

    Args:
        dataset: One that was decoded, built or edited.
        format: `"diffgram"` for .NET, or `"rowset"` for ADO.

    Raises:
        EncodeError: A value does not fit its column, or the format cannot hold something.
    """
    if not isinstance(dataset, DataSet):
        raise TypeError(
            f"encode takes a DataSet, not {type(dataset).__name__}. "
            'Put a table in one with DataSet("Name", [table]).'
        )
    if format not in ("diffgram", "rowset"):
        raise ValueError(f'The format is "diffgram" or "rowset", not {format!r}.')
    try:
        return write_diffgram(dataset) if format == "diffgram" else write_rowset(dataset)
    except RecursionError:
        raise EncodeError("The tables are nested in each other too deeply to write.") from None
