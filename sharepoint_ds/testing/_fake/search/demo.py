"""What the demo site's search finds beside its own items and files."""

from datetime import UTC, datetime

from sharepoint_ds.testing._fake.search.builder import SearchContent

_SHARE = "https://files.example.test"
_PAGES = [
    (
        "Cool bikes for the summer fleet",
        "Twelve cool bikes arrive in June for getting round the plant. Each bike has a basket, "
        "lights & a lock, and is booked at the gate.",
        "fleet/summer-fleet.docx",
        ("Ada Okafor",),
    ),
    (
        "Cargo bikes: a buyer's guide",
        "We tried five models on the yard's ramps. The long-tail bikes look cool and carry a "
        "spare pump, but the box bikes take twice the load.",
        "fleet/cargo-guide.pdf",
        ("Li Wei", "Ann Roe"),
    ),
    (
        "Workshop rules",
        "Let brake discs cool before you touch them. Hang bikes by the front wheel, and put the "
        "track pump back on its hook.",
        "workshop/rules.docx",
        ("Ann Roe",),
    ),
    (
        "Pump maintenance manual",
        "Check the pump seal every 500 hours. If the pump runs dry for over a minute, stop it, "
        "let it cool, and replace the seal before the next shift.",
        "manuals/pump-maintenance.pdf",
        ("Li Wei",),
    ),
]


def add_demo_content(site: SearchContent) -> None:
    for number, (title, text, path, authors) in enumerate(_PAGES, 1):
        extension = path.rpartition(".")[2]
        site.add_search_content(
            title,
            text,
            Path=f"{_SHARE}/{path}",
            SiteName=_SHARE,
            Author=authors,
            Size=18_432 * number,
            Write=datetime(2024, number, 3 * number, 9, 30, tzinfo=UTC),
            FileExtension=extension,
            FileType=extension,
        )
    site.add_best_bet(
        "pump",
        "Report a pump fault",
        "https://help.example.test/pumps",
        description="The on-call fitter answers within the hour.",
        definition="Any of the plant's water or coolant pumps.",
    )
    site.add_search_suggestions("pump seal", "pump maintenance", "cool bikes", "cargo bikes")
