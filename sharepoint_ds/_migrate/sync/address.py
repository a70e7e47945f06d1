"""A database's address as a user gives it, and how to speak of it without its password."""

import os
import re
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

import sqlalchemy as sa

from sharepoint_ds._errors import MigrationError

_FORMS = (
    "Give the name of a SQLite file, or a URL such as postgresql://user@host/database. "
    "In a password, write @ as %40, / as %2F and % as %25, or set PGPASSWORD instead."
)
# A mistyped URL or a connection string must not become the name of a file, password and all.
_NOT_A_FILE = re.compile(r"^[\w+]{2,}:|://|:.*@|\b(host|dbname|password|pwd)\s*=", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Address:
    """Where a database is. `str()` of it is safe to show."""

    url: sa.URL = field(repr=False)

    @property
    def is_sqlite(self) -> bool:
        return self.url.get_backend_name() == "sqlite"

    def __str__(self) -> str:
        if self.is_sqlite:
            return str(self.url.database)
        return self.url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)

    def scrub(self, text: str) -> str:
        """Return a driver's message without the secrets of this address."""
        options = self.url.normalized_query
        secrets = [self.url.password, *options.get("password", ()), *options.get("sslpassword", ())]
        for secret in filter(None, secrets):
            text = text.replace(secret, "***")
        return text


def parse_address(given: str | os.PathLike[str]) -> Address:
    """Read a URL or a file's name. No error repeats it, since it may hold a password."""
    if not isinstance(given, str | os.PathLike):
        raise TypeError(f"The database must be a URL or a file name, not {type(given).__name__}.")
    text = os.fspath(given).strip()
    if not _NOT_A_FILE.search(text):
        url = sa.URL.create("sqlite", database=text and str(Path(text).expanduser()))
    elif (parsed := _parse_url(text)) is not None:
        url = parsed
    else:
        raise MigrationError(f"The database address cannot be read. {_FORMS}")

    backend, _, driver = url.drivername.lower().partition("+")
    if backend in ("postgresql", "postgres"):
        return Address(url.set(drivername=f"postgresql+{driver or _postgresql_driver()}"))
    if backend != "sqlite":
        raise MigrationError(f"sync works with SQLite and PostgreSQL, not {backend!r}. {_FORMS}")
    if url.host or url.username or url.database in (None, "", ":memory:"):
        raise MigrationError("A SQLite mirror needs a file: mirror.db, or sqlite:///mirror.db.")
    return Address(url.set(drivername=url.drivername.lower()))


def _parse_url(text: str) -> sa.URL | None:
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        return None
    # After a bare @ in a password, the rest of it is taken for the host, which messages show.
    from_password_on = text.split(":", 2)[-1]
    return None if url.password is not None and from_password_on.count("@") > 1 else url


def _postgresql_driver() -> str:
    """Take the driver that is there: SQLAlchemy's default differs between its versions."""
    return "psycopg2" if find_spec("psycopg2") and not find_spec("psycopg") else "psycopg"
