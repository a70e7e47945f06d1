"""Names for tables and columns that both SQLite and PostgreSQL take, and keep apart."""

import re
from collections.abc import Iterable
from itertools import count

_MAX_BYTES = 63  # PostgreSQL cuts a longer name without a word
# Names are always quoted, so the rest is safe; these would trip people or drivers all the same.
_UNSAFE = re.compile('[\x00-\x1f\x7f-\x9f\ud800-\udfff"%]')

POSTGRESQL_SYSTEM_COLUMNS = ("cmax", "cmin", "ctid", "tableoid", "xmax", "xmin")


def table_name(web: str, title: str) -> str:
    """Return the name that a list's table would like to have."""
    name = "_".join([*filter(None, web.split("/")), title])
    return f"_{name}" if name.lower().startswith(("sqlite_", "pg_")) else name


class Names:
    """Hands out safe names, no two of which differ only by case."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {name.casefold() for name in taken}

    def claim(self, wanted: str) -> str:
        """Return the wanted name made safe, with `_2`, `_3` and so on if it is taken."""
        stem = _UNSAFE.sub("_", wanted).strip() or "_"
        suffixes = (f"_{number}" if number > 1 else "" for number in count(1))
        names = (_cut(stem, _MAX_BYTES - len(suffix)) + suffix for suffix in suffixes)
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name


def _cut(name: str, size: int) -> str:
    return name.encode()[:size].decode(errors="ignore").rstrip()
