"""Which of a farm's two thresholds a fault is about. Some farms give both one general code."""

from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._errors import ServerError, ThresholdError

_LOOKUP_THRESHOLD = 0x80070093
_GENERAL_FAILURE = 0x80004005


def too_many_joins(error: ServerError) -> bool:
    """Tell a refusal by the lookup column threshold."""
    return error.code == _LOOKUP_THRESHOLD or "lookup column threshold" in error.detail.lower()


def too_many_rows(error: ServerError, source: Source) -> bool:
    """Tell a refusal that is, or may be, by the list view threshold.

    The words of a general failure are in the web's language, so on a large list any counts.
    """
    if too_many_joins(error):
        return False
    is_large = source.item_count > source.page_size
    return isinstance(error, ThresholdError) or (error.code == _GENERAL_FAILURE and is_large)
