"""The options of a fake site."""

import ssl
from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

SignInMode = Literal["ntlm", "negotiate", "mixed", "basic", "forms", "anonymous"]


@dataclass(kw_only=True, eq=False, repr=False)
class Settings:
    """`FakeSite` inherits and documents these, so that a test can assign them while it runs."""

    path: str = "/sites/demo"
    title: str = "Demo"
    time_zone: str = "UTC"
    port: int = 0
    tls: ssl.SSLContext | None = None

    username: str = "EXAMPLE\\ada"
    password: str = "fake-password"
    auth: SignInMode = "ntlm"
    channel_binding: bool = False
    persistent_auth: bool = True
    cookie_lifetime: float = 1800

    now: datetime = datetime(2024, 6, 3, 9, tzinfo=UTC)
    version: str = "15.0.0.4569"
    view_threshold: int = 5000
    lookup_threshold: int = 8
    changes_per_call: int = 40
    foundation: bool = False
    crawler: bool = True
    missing_services: Collection[str] = ()
    public_origin: str | None = None

    latency: float = 0
    health_score: int = 0
    gzip: bool = False
    close_after: int | None = None
