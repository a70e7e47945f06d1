"""`site.services`: every operation under its WSDL name."""

from collections.abc import Callable

from sharepoint_ds._soap.services import FILES
from sharepoint_ds._soap.web import Web
from sharepoint_ds._xml import Payload


class Proxy:
    """One service. Its attributes are its operations, which `dir` lists.

    An operation takes its parameters by their WSDL names and returns a `Payload`. An XML parameter
    takes an lxml element or a string. A fault is raised as a `ServerError`.
    """

    def __init__(self, web: Web, service: str) -> None:
        self._web = web
        self._service = service

    def __getattr__(self, name: str) -> Callable[..., Payload]:
        if name.startswith("_"):
            raise AttributeError(name)
        from sharepoint_ds._soap.contracts import operation

        signature = operation(self._service, name).signature

        def call(*args: object, **params: object) -> Payload:
            if args:
                raise TypeError(f"Give the parameters by name: {name}{signature}")
            return self._web.call_raw(self._service, name, **params)

        call.__name__ = call.__qualname__ = name
        call.__doc__ = f"Call {name} of {FILES[self._service]}, and return its Payload."
        call.__signature__ = signature  # type: ignore[attr-defined]
        return call

    def __dir__(self) -> list[str]:
        from sharepoint_ds._soap.contracts import operations

        return list(operations(self._service))

    def __repr__(self) -> str:
        return f"<Proxy for {FILES[self._service]}>"


class Services:
    """The proxies of one web.

    Attributes:
        lists: Lists.asmx.
        site_data: SiteData.asmx.
        search: search.asmx.
        spsearch: spsearch.asmx, the search service of WSS 3.0 and SharePoint Foundation.
    """

    def __init__(self, web: Web) -> None:
        self.lists = Proxy(web, "lists")
        self.site_data = Proxy(web, "site_data")
        self.search = Proxy(web, "search")
        self.spsearch = Proxy(web, "spsearch")

    def __repr__(self) -> str:
        return f"<Services: {', '.join(vars(self))}>"
