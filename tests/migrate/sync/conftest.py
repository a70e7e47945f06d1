import json
import uuid

import pytest
import sqlalchemy as sa

from sharepoint_ds.testing import FakeSite
from tests.migrate.sync.postgresql import DEBIAN_FOLDERS, running_server


class Reader:
    """A user of a mirror database, with a connection of their own."""

    def __init__(self, url):
        self.url = url.render_as_string(hide_password=False)
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.engine = sa.create_engine(url, poolclass=sa.NullPool, isolation_level="AUTOCOMMIT")

    def run(self, sql):
        with self.engine.connect() as connection:
            result = connection.exec_driver_sql(sql)
            return [tuple(row) for row in result] if result.returns_rows else None

    def values(self, column, table="Tasks"):
        return [value for (value,) in self.run(f'SELECT "{column}" FROM "{table}" ORDER BY "ID"')]

    def json(self, column, table="Tasks"):
        values = self.values(column, table)
        return [json.loads(value) if isinstance(value, str) else value for value in values]

    def types(self, table="Tasks"):
        columns = sa.inspect(self.engine).get_columns(table)
        return {each["name"]: each["type"].compile(self.engine.dialect) for each in columns}

    def tables(self):
        return set(sa.inspect(self.engine).get_table_names()) - {"_sharepoint_sync"}


@pytest.fixture(scope="session")
def postgresql_server(need_program, need_module):
    need_module("psycopg")
    with running_server(need_program("initdb", *DEBIAN_FOLDERS)) as url:
        yield Reader(url)


@pytest.fixture
def postgresql(postgresql_server):
    name = f"test_{uuid.uuid4().hex}"
    postgresql_server.run(f"CREATE DATABASE {name}")
    yield Reader(postgresql_server.engine.url.set(database=name))
    postgresql_server.run(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def sqlite(tmp_path):
    return Reader(sa.URL.create("sqlite", database=str(tmp_path / "mirror.db")))


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def fake():
    with FakeSite(view_threshold=11) as fake:  # which makes pages of ten rows
        yield fake


@pytest.fixture
def site(fake):
    with fake.connect() as site:
        yield site
