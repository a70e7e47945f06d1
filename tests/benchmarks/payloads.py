"""The seeded responses of ../shared/bench, and the other shapes that the benchmark needs."""

import importlib.util
import re
import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"
PAGE_SIZE = 2000

_spec = importlib.util.spec_from_file_location("make_payloads", SHARED / "bench/make_payloads.py")
if not Path(_spec.origin).exists():
    sys.exit("The benchmark needs the reference material in ../shared.")
make = sys.modules[_spec.name] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(make)


def split(response):
    """Return what stands before a list response's rows, the rows, and what follows them."""
    start, end = response.index(b"   <z:row"), response.index(b"</rs:data>")
    return response[:start], response[start:end].splitlines(keepends=True), response[end:]


def page(parts, start, total):
    """Return the page that starts after item `start`. Past the end of the rows, they repeat."""
    head, rows, tail = parts
    end = min(start + PAGE_SIZE, total)
    token = f' ListItemCollectionPositionNext="Paged=TRUE&amp;p_ID={end}"' if end < total else ""
    head = re.sub(rb'ItemCount="\d+"', f'ItemCount="{end - start}"{token}'.encode(), head)
    numbered = (
        re.sub(rb'ows_ID="\d+"', b'ows_ID="%d"' % (number + 1), rows[number % len(rows)], count=1)
        for number in range(start, end)
    )
    return b"".join([head, *numbered, tail])


def widened(document, part, name, times):
    """Repeat each match of `part`, with a suffix after each match of `name` inside it."""

    def copies(match):
        renamed = (re.sub(name, rb"\g<0>%d" % n, match[0]) for n in range(1, times))
        return match[0] + b"".join(renamed)

    return re.sub(part, copies, document)


def wide_list(rows, times):
    schema = widened(make.get_list_response(), rb"<Field .*</Field>", rb' Name="\w+', times)
    items = make.get_list_items_response(rows)
    return widened(items, rb'(?: ows_\w+="[^"]*")+', rb" ows_\w+", times), schema


def wide_search(rows, times):
    columns = rb'(?:<xs:element name="\w+" type=[^>]*>)+'
    reply = widened(make.query_ex_response(rows), columns, rb' name="\w+', times)
    return widened(reply, rb"<WorkId>.*?(?=</RelevantResults>)", rb"</?\w+", times)
