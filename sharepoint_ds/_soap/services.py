"""Where each service lives, and which of its operations change something."""

FILES = {
    "lists": "Lists.asmx",
    "site_data": "SiteData.asmx",
    "search": "search.asmx",
    "spsearch": "spsearch.asmx",
    "views": "Views.asmx",
    "webs": "Webs.asmx",
    "authentication": "Authentication.asmx",
}

_READS = ("Get", "Query", "EnumerateFolder", "Registration", "Status", "WebUrlFrom", "Mode")


def endpoint(web_url: str, service: str) -> str:
    """Return a service's address in one web."""
    return f"{web_url}/_vti_bin/{FILES[service]}"


def writes(operation: str) -> bool:
    """Say whether an operation is unsafe to repeat. All are, but those known only to read."""
    return not operation.startswith(_READS)
