"""Invented rowsets, shaped after the specification and the captures."""

from xml.sax.saxutils import quoteattr

NAMESPACES = (
    'xmlns:s="uuid:BDC6E3F0-6DA3-11d1-A2A3-00AA00C14882" '
    'xmlns:dt="uuid:C2F41010-65B3-11d1-A29F-00AA00C14882" '
    'xmlns:rs="urn:schemas-microsoft-com:rowset" xmlns:z="#RowsetSchema"'
)


def recordset(declarations, data):
    return (
        f'<xml {NAMESPACES}><s:Schema id="RowsetSchema"><s:ElementType name="row">{declarations}'
        f"</s:ElementType></s:Schema><rs:data>{data}</rs:data></xml>"
    )


def get_list(fields, bias=0):
    zone = "" if bias is None else f"<TimeZone>{bias}</TimeZone>"
    return (
        f'<List Title="Tasks"><Fields>{fields}</Fields>'
        f"<RegionalSettings>{zone}</RegionalSettings></List>"
    )


def list_items(*rows, count=None):
    cells = ("".join(f" ows_{k}={quoteattr(v)}" for k, v in row.items()) for row in rows)
    return (
        f'<listitems {NAMESPACES}><rs:data ItemCount="{len(rows) if count is None else count}">'
        f"{''.join(f'<z:row{row}/>' for row in cells)}</rs:data></listitems>"
    )
