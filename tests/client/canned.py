"""Invented replies of the Search and Site Data services, for a fake site to send as they are."""

from xml.sax.saxutils import escape

from sharepoint_ds.testing import Fault

SHAREPOINT = "http://schemas.microsoft.com/sharepoint/soap/"


def envelope(body):
    return (
        '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<soap:Body>{body}</soap:Body></soap:Envelope>"
    )


def response(operation, content, namespace=SHAREPOINT):
    return envelope(f'<{operation}Response xmlns="{namespace}">{content}</{operation}Response>')


def escaped(**strings):
    return "".join(f"<{name}>{escape(text)}</{name}>" for name, text in strings.items())


def answer(fake, operation, content, **options):
    """Make a Site Data operation answer with these out parameters."""
    fake.inject(
        Fault.reply(response(operation, content)),
        operation=operation,
        when=lambda call: call.service == "site_data",
        **options,
    )


def answer_document(fake, operation, document, *, times=None, **others):
    answer(fake, operation, escaped(**{f"{operation}Result": document}, **others), times=times)


def answer_query(fake, packet):
    content = escaped(QueryResult=packet)
    fake.inject(Fault.reply(response("Query", content, "urn:Microsoft.Search")), times=1)


def results(rows, *, columns=("WorkId:long",), total="100", exact="False", properties=""):
    """Return a QueryEx reply. A row is the XML of its cells, or a WorkId."""
    declared = "".join(
        '<xs:element name="{}" type="xs:{}" minOccurs="0"/>'.format(*column.split(":"))
        for column in columns
    )
    cells = (f"<WorkId>{row}</WorkId>" if isinstance(row, int) else row for row in rows)
    data = "".join(f"<RelevantResults>{row}</RelevantResults>" for row in cells)
    content = f"""<QueryExResult>
    <xs:schema xmlns="" xmlns:xs="http://www.w3.org/2001/XMLSchema" id="Results"
        xmlns:msdata="urn:schemas-microsoft-com:xml-msdata"
        xmlns:msprop="urn:schemas-microsoft-com:xml-msprop">
      <xs:element name="Results" msdata:IsDataSet="true" {properties}><xs:complexType>
        <xs:choice minOccurs="0" maxOccurs="unbounded">
          <xs:element name="RelevantResults" msprop:TotalRows="{total}"
              msprop:IsTotalRowsExact="{exact}">
            <xs:complexType><xs:sequence>{declared}</xs:sequence></xs:complexType>
          </xs:element>
        </xs:choice>
      </xs:complexType></xs:element>
    </xs:schema>
    <diffgr:diffgram xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1">
      <Results xmlns="">{data}</Results>
    </diffgr:diffgram></QueryExResult>"""
    namespace = "http://microsoft.com/webservices/OfficeServer/QueryService"
    return Fault.reply(response("QueryEx", content, namespace))


def sent(fake, operation):
    """Return the parameters of each call of an operation of Search or Site Data."""
    calls = [call for call in fake.calls if call.service != "lists"]
    return [call.parameters for call in calls if call.operation == operation]
