"""Small DiffGrams, composed for one test each."""

NAMESPACES = (
    'xmlns:xs="http://www.w3.org/2001/XMLSchema" '
    'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    'xmlns:msdata="urn:schemas-microsoft-com:xml-msdata" '
    'xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1"'
)
TEXT_COLUMN = '<xs:element name="V" type="xs:string" minOccurs="0"/>'


def column(xsd="string", data_type=None, name="V"):
    stated = f' msdata:DataType="{data_type}"' if data_type else ""
    return f'<xs:element name="{name}" type="xs:{xsd}"{stated} minOccurs="0"/>'


def table(columns=TEXT_COLUMN, attributes="", name="T"):
    content = f"<xs:sequence>{columns}</xs:sequence>{attributes}"
    return f'<xs:element name="{name}"><xs:complexType>{content}</xs:complexType></xs:element>'


def schema(tables=None, *, keys="", declarations=""):
    return (
        f'<xs:schema {NAMESPACES}><xs:element name="DS" msdata:IsDataSet="true"><xs:complexType>'
        f'<xs:choice maxOccurs="unbounded">{tables or table()}</xs:choice></xs:complexType>'
        f"{keys}</xs:element>{declarations}</xs:schema>"
    )


def document(rows, xsd=None, *, after=""):
    return (
        f"<DataSet {NAMESPACES}>{schema() if xsd is None else xsd}"
        f"<diffgr:diffgram><DS>{rows}</DS>{after}</diffgr:diffgram></DataSet>"
    ).encode()


def one_cell(cell, xsd="string", data_type=None):
    return document(f"<T>{cell}</T>", schema(table(column(xsd, data_type))))
