"""A list's warnings or errors, in bounded memory."""

from collections.abc import Iterable

_MOST = 100


class Messages:
    """Keeps the first hundred distinct messages and counts the rest."""

    def __init__(self, messages: Iterable[str] = ()) -> None:
        self._kept: dict[str, None] = {}
        self._more = 0
        self.extend(messages)

    def extend(self, messages: Iterable[str]) -> None:
        for message in messages:
            if len(self._kept) < _MOST or message in self._kept:
                self._kept[message] = None
            else:
                self._more += 1

    def summary(self) -> list[str]:
        return [*self._kept, f"And {self._more:,} more."] if self._more else list(self._kept)
