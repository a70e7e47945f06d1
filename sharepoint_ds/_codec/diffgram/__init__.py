"""DataSet DiffGrams (MS-DSDG) and SharePoint's subset of them, read and written as .NET does."""

from sharepoint_ds._codec.diffgram.read import read_diffgram
from sharepoint_ds._codec.diffgram.write import write_diffgram

__all__ = ["read_diffgram", "write_diffgram"]
