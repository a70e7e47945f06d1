import base64
import select
import socket
import traceback

import pytest

import sharepoint_ds as sp
from sharepoint_ds._soap.channel import proxies_for
from sharepoint_ds._soap.options import Options
from sharepoint_ds.testing import FakeSite
from tests.soap.certificates import Authority
from tests.soap.scripted import Reply, Scripted, free_port, read


def tunnel(handler):
    with socket.create_connection(("127.0.0.1", int(handler.path.rpartition(":")[2]))) as far:
        handler.send_response(200)
        handler.end_headers()
        other = {far: handler.connection, handler.connection: far}
        while ready := select.select(list(other), [], [], 5)[0]:
            if not (data := ready[0].recv(65536)):
                break
            other[ready[0]].sendall(data)
    handler.close_connection = True


def test_plain_http_goes_to_the_proxy_with_its_account():
    with Scripted() as proxy, Scripted() as server:
        read(server.connect(proxies={"http": proxy.origin.replace("//", "//eve:pw@")}))
    assert (server.seen, proxy.seen[0].path) == ([], f"{server.url}/_vti_bin/Lists.asmx")
    assert proxy.seen[0].headers["Proxy-Authorization"].split()[1].encode() == base64.b64encode(
        b"eve:pw"
    )


def test_ntlm_with_channel_binding_through_a_tunnel(tmp_path):
    authority = Authority(tmp_path)
    with Scripted(tunnel) as proxy, FakeSite(tls=authority.server(), channel_binding=True) as fake:
        site = fake.connect(verify=authority.file, proxies={"https": proxy.origin})
        read(site)
        read(site)
    assert [seen.method for seen in proxy.seen] == ["CONNECT"]


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_proxy_that_wants_ntlm_does_not_get_the_sites_account(scheme):
    with Scripted(Reply(407, headers={"Proxy-Authenticate": "NTLM"})) as proxy:
        url = f"{scheme}://127.0.0.1:{free_port()}"
        site = sp.Site(url, username="ada", password="secret", proxies={scheme: proxy.origin})
        with pytest.raises(sp.TransportError, match="proxy") as caught:
            read(site)
    assert (caught.value.status, len(proxy.seen)) == (407, 1)


@pytest.mark.parametrize("address", ["http://eve:hunter2@127.0.0.1:{}", "http://eve:hunter2@:x"])
def test_a_proxy_that_fails_is_named_without_its_password(address):
    with Scripted() as server, pytest.raises(sp.TransportError, match="the proxy") as caught:
        read(server.connect(proxies={"http": address.format(free_port())}))
    assert "hunter2" not in "".join(traceback.format_exception(caught.value))


def test_the_environments_proxy_is_used_except_for_loopback(monkeypatch):
    with Scripted() as proxy, Scripted() as server:
        monkeypatch.setenv("http_proxy", proxy.origin)
        monkeypatch.setenv("no_proxy", "inside.example.test")
        read(server.connect())
    assert proxy.seen == []
    assert proxies_for(Options(origin="http://sp.example.test"))["http"] == proxy.origin
    assert proxies_for(Options(origin="http://inside.example.test")) == {}
    assert proxies_for(Options(origin="http://sp.example.test", proxies={})) == {}
