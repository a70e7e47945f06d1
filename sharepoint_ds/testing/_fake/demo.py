"""The demo site: a small bicycle workshop. Its people and its data are invented."""

from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from sharepoint_ds._model.values import Url
from sharepoint_ds.testing._fake.columns import FakeColumn
from sharepoint_ds.testing._fake.fake_site import FakeSite
from sharepoint_ds.testing._fake.fake_web import FakeWeb
from sharepoint_ds.testing._fake.search.demo import add_demo_content

ADA, LI, MATEO, ZOE = "Ada Okafor", "Li Wen", "Mateo Ruiz", "Zoë Kowalski"

_ASSETS = (
    ("Floor pump", "Tool", "FP-1042", date(2021, 3, 15), "89.90", 4, "North"),
    ("Cargo bike", "Bicycle", "CB-0007", date(2022, 7, 1), "3450.00", 2, "North"),
    ("Air compressor", "Machine", "AC-2210", date(2019, 11, 20), "640.00", 1, "South"),
    ("Truing stand", "Tool", "TS-0315", date(2020, 5, 4), "215.50", 2, "South"),
    ("Delivery van", "Vehicle", "DV-0002", date(2023, 1, 9), "28900.00", 1, "North"),
)
_TASKS = (
    ("Replace the pump seal", "Open", date(2024, 6, 14), LI, "45.50", "Floor pump"),
    ("Service the cargo bike", "In Progress", date(2024, 6, 21), MATEO, "180.00", "Cargo bike"),
    ("Inspect the compressor", "Done", date(2024, 5, 31), ADA, "320.00", "Air compressor"),
    ("Calibrate the truing stand", "Open", date(2024, 7, 5), ZOE, "25.00", "Truing stand"),
    ("Fit winter tyres", "Open", date(2024, 10, 28), MATEO, "560.00", "Delivery van"),
    ("Paint the workshop door", "Open", None, None, None, None),
    ("Order brake pads", "Done", date(2024, 4, 12), LI, "96.40", "Cargo bike"),
    ("Plan the spring open day", "In Progress", date(2025, 3, 22), ADA, "1200.00", None),
)
_ARCHIVED_TASKS = (
    ("Renew the van's insurance", "Done", date(2023, 12, 15), ADA, "1140.00", "Delivery van"),
    ("Replace the pump hose", "Done", date(2023, 9, 8), ZOE, "18.90", "Floor pump"),
)


def demo_site(**options: Any) -> FakeSite:
    """Build the demo site, the same every time. The options go to `FakeSite`."""
    fake = FakeSite(**{"title": "Bike Workshop", "time_zone": "Europe/Berlin", **options})
    fake.add_user(LI, login="EXAMPLE\\li")
    fake.add_user(MATEO, login="EXAMPLE\\mateo")
    fake.add_user(ZOE, login="EXAMPLE\\zoe")
    _add_assets(fake)
    _add_tasks(fake)
    _add_documents(fake)
    _add_projects(fake.add_web("projects", title="Projects"))
    add_demo_content(fake)
    return fake


def _add_assets(web: FakeWeb) -> None:
    columns = {
        "Category": FakeColumn("Choice", choices=["Bicycle", "Machine", "Tool", "Vehicle"]),
        "Serial": FakeColumn("Text", title="Serial Number", indexed=True),
        "Purchased": FakeColumn("DateOnly"),
        "Price": FakeColumn("Currency"),
        "Quantity": FakeColumn("Number"),
        "Region": FakeColumn("TaxonomyFieldType"),
    }
    rows = [dict(zip(["Title", *columns], values, strict=True)) for values in _ASSETS]
    rows[0]["Manual"] = Url("https://docs.example.test/floor-pump", "Pump manual")
    columns["Manual"] = FakeColumn("URL")
    columns["InService"] = FakeColumn("Boolean", title="In Service", default=True)
    columns["Total"] = FakeColumn("Calculated", result_type="Currency", formula=_total)
    web.add_list("Assets", columns=columns, rows=rows, description="Tools, machines and vehicles.")


def _total(row: Any) -> Decimal:
    return Decimal(row["Price"] or 0) * Decimal(row["Quantity"] or 0)


def _add_tasks(web: FakeWeb) -> None:
    columns = {
        "Status": FakeColumn("Choice", choices=["Open", "In Progress", "Done"], default="Open"),
        "Due": FakeColumn("DateOnly", title="Due Date"),
        "AssignedTo": FakeColumn("User", title="Assigned To"),
        "Cost": FakeColumn("Currency"),
        "Asset": FakeColumn("Lookup", lookup="Assets"),
    }
    names = ["Title", *columns]
    columns["Tags"] = FakeColumn("MultiChoice", choices=["Safety", "Repair", "Routine"])
    columns["Log"] = FakeColumn("Note", append_only=True)
    rows: list[dict[str, Any]] = [dict(zip(names, values, strict=True)) for values in _TASKS]
    for day, row in enumerate(rows, 2):
        row["Created"] = datetime(2024, 4, day, 8, 30, tzinfo=UTC)
    rows[0].update(Tags=["Repair", "Safety"], Log="The pump loses pressure.")
    rows[0]["Attachments"] = {
        "quote.txt": "Seal kit: 12.50\nLabour: 33.00\n",
        "pressure readings.csv": "minute,bar\n0,6.0\n5,5.1\n10,4.3\n",
    }
    rows[2].update(Tags=["Routine"], Attachments={"certificate.txt": "Passed on 31 May 2024.\n"})
    tasks = web.add_list("Tasks", columns=columns, rows=rows, description="Work to be done.")
    archived = (dict(zip(names, values, strict=True)) for values in _ARCHIVED_TASKS)
    tasks.add_rows(archived, folder="Archive")
    tasks.update(1, {"Log": "The seal is cracked. A new one is on order.", "Editor": LI})
    unfinished = (
        '<Where><Neq><FieldRef Name="Status"/><Value Type="Choice">Done</Value></Neq></Where>'
    )
    by_date = '<OrderBy><FieldRef Name="Due"/></OrderBy>'
    tasks.add_view("Open Tasks", query=unfinished + by_date, default=True)


def _add_documents(web: FakeWeb) -> None:
    library = web.add_library("Documents", description="Manuals, price lists and reports.")
    files = {
        "Welcome.txt": ("Welcome", "Welcome to the workshop. We build and repair cool bikes.\n"),
        "Price list 2024.csv": ("Price list", "service,price\nPuncture,15\nFull service,120\n"),
        "Manuals/Floor pump.txt": ("Floor pump manual", "Grease the pump seal twice a year.\n"),
        "Manuals/Café sign #2.txt": ("Sign for the café", "Coffee while you wait.\n"),
    }
    for path, (title, content) in files.items():
        library.add_file(path, content, {"Title": title})


def _add_projects(web: FakeWeb) -> None:
    columns = {"Starts": "DateTime", "Team": "UserMulti", "Progress": "Number"}
    rows = [
        ("Design the frame", datetime(2024, 2, 5, 9), [ADA, ZOE], 1.0),
        ("Build a prototype", datetime(2024, 5, 13, 8, 30), [MATEO], 0.6),
        ("Ride it to the coast", datetime(2024, 9, 2, 7), [ADA, LI, MATEO, ZOE], 0.0),
    ]
    named = (dict(zip(["Title", *columns], values, strict=True)) for values in rows)
    web.add_list("Milestones", columns=columns, rows=named, description="The touring bike.")
