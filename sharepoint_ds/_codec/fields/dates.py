"""SharePoint's times, and the day that a date-only column shows."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from operator import attrgetter

from sharepoint_ds._errors import warn

_MIDNIGHT = time()
_LORD_HOWE = -630  # the one zone whose summer time is half an hour


def instants(texts: Sequence[str]) -> list[datetime]:
    """Read times. One with a zone is given in UTC; one without is the web's, and stays naive."""
    try:
        values = list(map(datetime.fromisoformat, texts))
    except ValueError:
        raise ValueError("expected a date and time such as 2024-03-04T14:30:00Z") from None
    if set(map(attrgetter("tzinfo"), values)) <= {None, UTC}:
        return values
    return [value.astimezone(UTC) if value.tzinfo else value for value in values]


def shown_day(moment: datetime, bias: int | None, column: str) -> date:
    """Return the day that a web shows for a date-only value.

    The value is stored as the instant of local midnight, and the web reports only its standard
    bias. By standard time, midnight in summer is 23:00 of the day before.
    """
    if moment.tzinfo is None:
        return moment.date()
    if bias is None:
        if moment.time() != _MIDNIGHT:
            warn(f"The web's time zone is not known, so {column!r} is rounded to the nearest day.")
        return (moment + timedelta(hours=12)).date()
    standard = moment - timedelta(minutes=bias)
    summer = standard + timedelta(minutes=30 if bias == _LORD_HOWE else 60)
    if summer.time() == _MIDNIGHT:
        return summer.date()
    if summer.date() != standard.date():
        warn(
            f"The date-only column {column!r} holds times in the last hour of a day. In summer "
            "time the site shows the next day for them. Read with raw=True to see the times."
        )
    return standard.date()
