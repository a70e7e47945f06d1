"""When to try again, and how long to leave a busy farm alone."""

import logging
import random
import time
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import tenacity

from sharepoint_ds._codec.faults import cite
from sharepoint_ds._errors import ThrottledError, TransportError, UnknownOutcomeError
from sharepoint_ds._soap.exchange import Request, Response
from sharepoint_ds._soap.replies import UNKNOWN_OUTCOME, describe

log = logging.getLogger("sharepoint_ds")

FIRST_WAIT = 0.5
LONGEST_WAIT = 30.0
LONGEST_RETRY_AFTER = 600.0
BUSY_ADVICE = "The farm is busy or restarting. Try later, use fewer workers, or raise retries=."
_PAUSE_BY_HEALTH_SCORE = {"6": 0.1, "7": 0.25, "8": 0.5, "9": 1.0, "10": 2.0}


class TransientError(Exception):
    """One attempt failed in a way that the next may not. It never reaches the caller.

    Attributes:
        advice: What to try if it does not pass.
        response: What the server sent, if anything.
        undone: Whether the call is known not to have been carried out.
        unreachable: Whether no connection could be made.
        retry_after: The seconds that the server asked for.
    """

    def __init__(
        self,
        cause: str,
        advice: str,
        *,
        response: Response | None = None,
        undone: bool = False,
        unreachable: bool = False,
        retry_after: float | None = None,
    ) -> None:
        super().__init__(cause)
        self.advice = advice
        self.response = response
        self.undone = undone or unreachable
        self.unreachable = unreachable
        self.retry_after = retry_after


def is_throttled(response: Response) -> bool:
    """Say whether the farm itself turned a call away for load, before it began on it."""
    return response.status == 429 or response.headers.get("SharePointError", "").strip() == "2"


def raise_if_busy(response: Response, headers: Mapping[str, str], *, undone: bool) -> None:
    """Raise for a response that says only "not now". `headers` are all that it came with."""
    if response.status in (502, 503, 504) or is_throttled(response):
        raise TransientError(
            describe(response),
            BUSY_ADVICE,
            response=response,
            undone=undone or is_throttled(response),
            retry_after=retry_after(headers),
        )


def retry_after(headers: Mapping[str, str]) -> float | None:
    """Return the seconds of a `Retry-After` header, which holds a number or a date."""
    value = headers.get("Retry-After", "").strip()
    if value.isascii() and value.replace(".", "", 1).isdigit():
        return float(value)
    if (when := _date(value)) is None:
        return None
    now = _date(headers.get("Date", "")) or datetime.now(UTC)  # the server's clock may be off
    return max((when - now).total_seconds(), 0.0)


def _date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


class Retrier:
    """Repeats and paces the calls of all a site's threads."""

    def __init__(self, retries: int) -> None:
        self._retries = retries
        self._answered = False
        self._pause = 0.0
        self._not_before = 0.0

    def observe(self, headers: Mapping[str, str]) -> None:
        """Note that the server answered, and how loaded it says it is."""
        self._answered = True
        score = headers.get("X-SharePointHealthScore", "").strip()
        self._pause = _PAUSE_BY_HEALTH_SCORE.get(score, 0.0)

    def run(self, request: Request, attempt: Callable[[], Response]) -> Response:
        """Return the first attempt's response that is not a passing failure."""
        if (pause := max(self._pause, self._not_before - time.monotonic())) > 0:
            log.info("%s waits %.2f s, because the farm is busy", request, pause)
            time.sleep(pause)
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(TransientError),
            stop=lambda state: self._stops(request, _setback(state), state.attempt_number),
            wait=lambda state: self._wait(_setback(state), state.attempt_number),
            before_sleep=lambda state: self._announce(request, state),
            sleep=time.sleep,
        )
        try:
            return retrying(attempt)
        except tenacity.RetryError as error:
            setback, attempts = error.last_attempt.exception(), error.last_attempt.attempt_number
        assert isinstance(setback, TransientError)
        raise _give_up(request, setback, attempts)

    def _stops(self, request: Request, setback: TransientError, attempts: int) -> bool:
        if request.writes and not setback.undone:
            return True
        if (setback.retry_after or 0) > LONGEST_RETRY_AFTER:
            return True
        # A server that has never answered is more likely mistyped than restarting.
        mistyped = setback.unreachable and not self._answered
        return attempts > (min(self._retries, 1) if mistyped else self._retries)

    def _wait(self, setback: TransientError, attempts: int) -> float:
        if setback.retry_after is not None:
            return setback.retry_after * random.uniform(1.0, 1.1)
        longest = min(FIRST_WAIT * 2.0 ** min(attempts - 1, 20), LONGEST_WAIT)
        return max(longest * random.uniform(0.5, 1.0), self._pause)

    def _announce(self, request: Request, state: tenacity.RetryCallState) -> None:
        setback = _setback(state)
        if setback.retry_after:  # it is meant for this client, not for one of its threads
            self._not_before = max(self._not_before, time.monotonic() + setback.retry_after)
        log.info(
            "%s: %s. Retry %d of %d in %.1f s",
            *(request, setback, state.attempt_number, self._retries, state.upcoming_sleep),
        )


def _setback(state: tenacity.RetryCallState) -> TransientError:
    error = state.outcome and state.outcome.exception()
    assert isinstance(error, TransientError)
    return error


def _give_up(request: Request, setback: TransientError, attempts: int) -> TransportError:
    response, advice = setback.response, setback.advice
    kind = TransportError
    if request.writes and not setback.undone:
        kind, advice = UnknownOutcomeError, UNKNOWN_OUTCOME
    elif response and (response.status == 503 or is_throttled(response)):
        kind = ThrottledError
        if setback.retry_after:
            advice = f"It asks for a wait of {setback.retry_after:,.0f} s. {advice}"
    correlation_id = response.headers.get("SPRequestGuid") if response else None
    times = f" {attempts} times" if attempts > 1 else ""
    return kind(
        f"{request} failed{times}: {setback}. {advice}{cite(correlation_id)}",
        status=response.status if response else None,
        correlation_id=correlation_id,
    )
