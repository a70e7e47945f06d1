"""The connection to the mirror: transactions that cover DDL and exclude other syncs."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

import sqlalchemy as sa

from sharepoint_ds._errors import MigrationError, MissingExtraError
from sharepoint_ds._migrate.sync.address import Address

_BUSY_SECONDS = 60
_ADVISORY_LOCK = int.from_bytes(b"sp_sync")


class RefusedError(MigrationError):
    """The database refused one transaction, which was rolled back. Others may still succeed."""


class Database:
    """An open SQLite or PostgreSQL database, as a context manager."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self._engine = _make_engine(address)

    def __enter__(self) -> Self:
        if not self.address.is_sqlite:
            self._require_unicode()
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.dispose()

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """Run statements as one change, while no other sync writes to this database."""
        with self._connect() as connection:
            try:
                with connection.begin():
                    if self.address.is_sqlite:
                        # Python's driver would begin only at the first INSERT, after any DDL.
                        connection.exec_driver_sql("BEGIN IMMEDIATE")
                    else:
                        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
                    yield connection
                return
            except sa.exc.StatementError as error:
                reason = self._reason(error)
                lost = isinstance(error, sa.exc.DBAPIError) and error.connection_invalidated
        # Raised out here, so that the driver's error does not travel along as its context.
        if lost:
            raise MigrationError(
                f"The connection to the database {self.address} was lost: {reason}. "
                "What was committed is kept: run sync again."
            )
        raise RefusedError(f"The database {self.address} refused: {reason}.")

    def _connect(self) -> sa.Connection:
        try:
            return self._engine.connect()
        except (sa.exc.SQLAlchemyError, TypeError, ValueError) as error:  # these two: a bad option
            reason = self._reason(error)
        advice = "Check the address, the account and that the server is running."
        if self.address.is_sqlite:
            folder = Path(str(self.address)).absolute().parent
            advice = f"It must be a file that you can write, in a folder that exists: {folder}"
        raise MigrationError(f"The database {self.address} cannot be opened: {reason}. {advice}")

    def _reason(self, error: Exception) -> str:
        text = str(getattr(error, "orig", None) or error)
        return " ".join(self.address.scrub(text).split()).rstrip(".")

    def _require_unicode(self) -> None:
        with self.transaction() as connection:
            encoding = connection.scalar(sa.text("SHOW server_encoding"))
        if encoding != "UTF8":
            self._engine.dispose()
            raise MigrationError(
                f"The database {self.address} has the encoding {encoding}, which cannot hold all "
                "text. Create one with ENCODING 'UTF8'."
            )


def _make_engine(address: Address) -> sa.Engine:
    options: dict[str, Any]
    if address.is_sqlite:
        patience = {} if "timeout" in address.url.query else {"timeout": _BUSY_SECONDS}
        options = {"connect_args": {"isolation_level": None, **patience}}
    else:
        # Under a stricter default, a transaction would not see the work of one that it waited for.
        options = {"isolation_level": "READ COMMITTED", "client_encoding": "utf8"}
    try:
        # The server may close a connection while a slow page is being read, hence the ping.
        return sa.create_engine(address.url, hide_parameters=True, pool_pre_ping=True, **options)
    except ImportError as error:
        package = '"psycopg[binary]"' if error.name in ("psycopg", None) else error.name
        raise MissingExtraError(
            f"The driver for the database {address} is not installed. Run: pip install {package}"
        ) from error
    except (sa.exc.SQLAlchemyError, ValueError) as error:
        reason = address.scrub(str(error))
    raise MigrationError(f"The database {address} cannot be opened: {reason}")
