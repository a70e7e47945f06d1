"""The site collection: its webs, users, terms, clock and change log."""

import threading
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any, TypeVar
from uuid import UUID
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from sharepoint_ds.testing._fake.settings import Settings
from sharepoint_ds.testing._fake.state.identity import guid_for, parse_guid
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Change, ChangeKind, Person, StoredTerm

T = TypeVar("T")


class WebState:
    """A web. `path` is server-relative, not encoded, and empty for a web at the host's root."""

    def __init__(self, farm: "Farm", path: str, title: str, zone: tzinfo) -> None:
        self.farm = farm
        self.path = path
        self.title = title
        self.description = ""
        self.zone = zone
        self.id = guid_for("web", path)
        self.scope_id = guid_for("scope", path)
        self.created = farm.now
        self.parent: WebState | None = None
        self.webs: list[WebState] = []
        self.lists: list[ListState] = []

    @property
    def bias(self) -> int:
        """Minutes behind UTC in standard time, which is all that a server reports of its zone."""
        days = (datetime(self.created.year, month, 1) for month in (1, 7))
        standard = min(self.zone.utcoffset(day) or timedelta() for day in days)
        return -standard // timedelta(minutes=1)

    def find_list(self, name: str) -> ListState | None:
        """Find a list by GUID, then by title."""
        guid = parse_guid(name)
        by_id = (each for each in self.lists if each.id == guid)
        by_title = (each for each in self.lists if each.title.lower() == name.lower())
        return next(by_id, None) or next(by_title, None)

    def walk(self) -> Iterator["WebState"]:
        yield self
        for web in self.webs:
            yield from web.walk()


class Farm:
    """All the state of one fake site. Hold `lock` to read or change it."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.lock = threading.RLock()
        self.id = guid_for("site", settings.path)
        self.users: dict[int, Person] = {}
        self.terms: dict[UUID, StoredTerm] = {}
        self.changes: list[Change] = []
        self.change_number = 1000
        self.oldest_change = 0  # tokens from before this number have expired
        self.denied: dict[str, int | None] = {}  # lower-case path: status, or None for a fault
        self.removed_lists: Counter[str] = Counter()  # by path: one made again has a new GUID
        self._states: dict[type, Any] = {}
        self._by_name: dict[str, Person] = {}
        path = "/" + settings.path.strip("/") if settings.path.strip("/") else ""
        self.root = WebState(self, path, settings.title, find_zone(settings.time_zone))
        name = "Ada Okafor" if settings.username == Settings.username else None
        self.owner = self.add_user(name or account_name(settings.username), settings.username)

    @property
    def now(self) -> datetime:
        now = self.settings.now
        return now.replace(tzinfo=now.tzinfo or UTC, microsecond=0).astimezone(UTC)

    def tick(self) -> datetime:
        """Move the clock on by a second. Only edits do so, which makes runs repeatable."""
        self.settings.now = now = self.now + timedelta(seconds=1)
        return now

    def state(self, kind: type[T]) -> T:
        """Return this site's one instance of a class in which a service keeps its own state."""
        if kind not in self._states:
            self._states[kind] = kind()
        found: T = self._states[kind]
        return found

    def log(
        self,
        kind: ChangeKind,
        owner: ListState,
        item_id: int | None = None,
        moved_to: tuple[ListState, int] | None = None,
    ) -> None:
        self.change_number += 1
        owner.modified = self.now
        change = Change(self.change_number, owner.modified, kind, owner, item_id, moved_to)
        self.changes.append(change)
        owner.changes.append(change)

    def web_at(self, path: str) -> WebState | None:
        """Return the deepest web that holds a path, as IIS would route it."""
        holders = (web for web in self.root.walk() if is_within(path, web.path))
        return max(holders, key=lambda web: len(web.path), default=None)

    def list_at(self, path: str) -> ListState | None:
        web = self.web_at(path)
        lists = web.lists if web else []
        return next((each for each in lists if is_within(path, each.path)), None)

    def find_user(self, text: str) -> Person | None:
        """Find a user by login (with or without its claims prefix), address or name."""
        return self._by_name.get(text.rpartition("|")[2].lower())

    def add_user(
        self, name: str, login: str | None = None, email: str | None = None, user_id: int = 0
    ) -> Person:
        user_id = user_id or max((each for each in self.users if each < 2**29), default=0) + 1
        if user_id in self.users:
            raise ValueError(f"user ID {user_id} is taken by {self.users[user_id].name!r}")
        login = login or "EXAMPLE\\" + ".".join(name.lower().replace(",", " ").split())
        if email is None:
            email = login if "@" in login else f"{account_name(login)}@example.test"
        person = self.users[user_id] = Person(user_id, name, login, email.rpartition("|")[2])
        for key in filter(None, (name, email, login)):
            self._by_name.setdefault(key.rpartition("|")[2].lower(), person)
        return person

    def term(self, label: str, guid: UUID | None = None, wss_id: int | None = None) -> StoredTerm:
        guid = guid or guid_for("term", label)
        if guid not in self.terms:
            self.terms[guid] = StoredTerm(label, guid, wss_id or len(self.terms) + 1)
        return self.terms[guid]


def is_within(path: str, folder: str) -> bool:
    return f"{path.lower()}/".startswith(f"{folder.lower()}/")


def account_name(login: str) -> str:
    return login.rpartition("\\")[2].rpartition("|")[2].partition("@")[0]


def find_zone(name: str) -> tzinfo:
    try:
        return UTC if name == "UTC" else ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError):
        raise ValueError(f"{name!r} is not an IANA time zone, such as 'Europe/Berlin'") from None
