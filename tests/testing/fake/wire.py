"""A bare SOAP caller, so that the fake is tested without the client that it is there to test."""

import requests
from lxml import etree
from requests_ntlm import HttpNtlmAuth

NAMESPACE = "http://schemas.microsoft.com/sharepoint/soap/"
EVERYWHERE = '<ViewAttributes Scope="RecursiveAll"/>'
BY_ID = '<OrderBy><FieldRef Name="ID"/></OrderBy>'


class RefusedError(Exception):
    def __init__(self, reply):
        self.code = reply.findtext(".//{*}errorcode")
        super().__init__(
            self.code, reply.findtext(".//{*}errorstring") or reply.findtext(".//faultstring")
        )


def envelope(operation, **parameters):
    inner = "".join(f"<{k}>{v}</{k}>" for k, v in parameters.items() if v is not None)
    return (
        '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>'
        f'<{operation} xmlns="{NAMESPACE}">{inner}</{operation}></s:Body></s:Envelope>'
    ).encode()


def compare(operator, name, value, *, ref="", val=""):
    return f'<{operator}><FieldRef Name="{name}" {ref}/><Value {val}>{value}</Value></{operator}>'


def rows_of(reply):
    return [{k[4:]: v for k, v in row.items()} for row in reply.iter("{#RowsetSchema}row")]


def ids_of(reply):
    return [int(row["ID"]) for row in rows_of(reply)]


def next_page(reply):
    return reply.find(".//{*}data").get("ListItemCollectionPositionNext")


def paging(token):
    return f'<Paging ListItemCollectionPositionNext="{(token or "").replace("&", "&amp;")}"/>'


class Wire:
    def __init__(self, fake, *, url=None, auth="ntlm"):
        self.url = url or fake.url
        self.session = requests.Session()
        self.session.trust_env = False
        self.session.auth = HttpNtlmAuth(fake.username, fake.password) if auth == "ntlm" else auth

    def post(self, operation="GetListCollection", service="Lists", *, timeout=30, **parameters):
        return self.session.post(
            f"{self.url}/_vti_bin/{service}.asmx",
            data=envelope(operation, **parameters),
            headers={"SOAPAction": f'"{NAMESPACE}{operation}"'},
            allow_redirects=False,
            timeout=timeout,
        )

    def call(self, operation, service="Lists", **parameters):
        response = self.post(operation, service, **parameters)
        assert response.status_code in (200, 500)
        reply = etree.fromstring(response.content)
        if response.status_code == 500:
            raise RefusedError(reply)
        return reply

    def read(
        self, where="", *, order=BY_ID, fields=("ID",), limit=100, options=EVERYWHERE, name="T"
    ):
        references = "".join(f'<FieldRef Name="{field}"/>' for field in fields)
        return self.call(
            "GetListItems",
            listName=name,
            query=f"<Query>{where and f'<Where>{where}</Where>'}{order}</Query>",
            viewFields=f"<ViewFields>{references}</ViewFields>",
            rowLimit=limit,
            queryOptions=f"<QueryOptions>{options}</QueryOptions>",
        )

    def ids(self, where="", *, options=EVERYWHERE, **arguments):
        """Follow the paging tokens to the end."""
        found, token = [], ""
        while token is not None:
            reply = self.read(where, options=options + paging(token), **arguments)
            found, token = found + ids_of(reply), next_page(reply)
        return found

    def batch(self, *methods, name="T", **attributes):
        """Send (command, fields) pairs; return each result's error code and row."""
        xml = ""
        for number, (command, fields) in enumerate(methods, 1):
            cells = "".join(f'<Field Name="{k}">{v}</Field>' for k, v in fields.items())
            xml += f'<Method ID="{number}" Cmd="{command}">{cells}</Method>'
        options = " ".join(f'{k}="{v}"' for k, v in attributes.items())
        reply = self.call(
            "UpdateListItems", listName=name, updates=f"<Batch {options}>{xml}</Batch>"
        )
        results = reply.iter("{*}Result")
        return [(each.findtext("{*}ErrorCode"), (rows_of(each) or [None])[0]) for each in results]
