import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sharepoint_ds as sp
from sharepoint_ds._xml import (
    MARK,
    attributes_of,
    escape_attribute,
    escape_text,
    feed,
    parse,
    restore,
    text_of,
    to_utf8,
    utf8_chunks,
    whole_tags,
)

AWKWARD = [*"\0\x0b\r\n\t&<>\"' é😀", "\ufffe", "\udc00", MARK, "00000B", "&#1;", "]]>"]
texts = st.lists(st.sampled_from(AWKWARD) | st.text(max_size=3)).map("".join)


class Texts:
    def __init__(self):
        self.parts = []

    def data(self, text):
        self.parts.append(text)

    def close(self):
        pass


@given(texts)
def test_any_text_survives_escaping_and_parsing(text):
    root = parse(f'<a b="{escape_attribute(text)}">{escape_text(text)}</a>')
    assert (attributes_of(root)["b"], text_of(root)) == (text, text)


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        (b"<a>\x00\x1f</a>", "\0\x1f"),
        (b"<a>&#0011;&#x00000b;</a>", "\x0b\x0b"),
        (b"<a>&#xD83D;&#xDE00;</a>", "😀"),
        (b"<a><![CDATA[&#1;\x01]]></a>", "&#1;\x01"),
        (b"<a><!-- <![CDATA[ -->&#1;</a>", "\x01"),
        (b"<a>one<!-- remark -->two</a>", "onetwo"),
    ],
)
def test_forbidden_characters_in_every_spelling(xml, text):
    assert text_of(parse(xml)) == text


@pytest.mark.parametrize("size", range(1, 12))
def test_where_a_stream_is_cut_makes_no_difference(size):
    xml = "<!-- <x> --><a>é&#11;<b/><![CDATA[<&#1;<]]>\ufffe<!-- < -->&#x1F;</a>".encode()
    target = Texts()
    chunks = [xml[start : start + size] for start in range(0, len(xml), size)]
    list(feed(whole_tags(chunks), target))
    assert restore("".join(target.parts)) == "é\x0b<&#1;<\ufffe\x1f"


@pytest.mark.parametrize(
    ("actual", "declared"),
    [
        ("utf-8-sig", "utf-8"),
        ("utf-8", "utf-16"),
        ("utf-8", "ISO-8859-1"),
        ("utf-16", "utf-8"),
        ("utf-16-le", "utf-16"),
        ("utf-16-be", "utf-16"),
        ("utf-32", "utf-32"),
        ("cp1252", "windows-1252"),
    ],
)
@pytest.mark.parametrize("before", ["", "\r\n\r\n"])
def test_the_bytes_decide_the_encoding(actual, declared, before):
    xml = f'{before}<?xml version="1.0" encoding="{declared}"?><a>{" " * 300}Zoë €</a>'
    data = xml.encode(actual)
    assert text_of(parse(data)).strip() == text_of(parse(xml)).strip() == "Zoë €"
    assert b"".join(utf8_chunks([data[:257], data[257:]])) == to_utf8(data)


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (b"", "empty"),
        (b"ID,Title", "not XML"),
        (b"<a><b/>", "cut short"),
        (b'<a><b c="1', "cut short"),
        (b"<a></b>", "not well-formed"),
        (b"<a><z:row/></a>", "prefix z"),
        (b'<a b="1" b="2"/>', "redefined"),
        (b"<a>Zo\xeb </a>", "not valid UTF-8"),
        ("<a>é</a>".encode("utf-16")[:-1], "not valid utf-16"),
        (b'<?xml version="1.0" encoding="zlib"?><a>\xe9 </a>', "unknown encoding"),
        (b'<!-- x --><!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "DTD"),
        (b"<!DOCTYPE html><html><title>Sign in</title></html>", "web page titled 'Sign in'"),
        (b"<a>" * 201 + b"</a>" * 201, r"Limits\(depth="),
        (b"<a>" * 5000 + b"</a>" * 5000, r"Limits\(depth="),
    ],
    ids=lambda value: repr(value)[:30],
)
@pytest.mark.parametrize("read", [parse, sp.decode])
def test_damage_is_named(read, xml, cause):
    with pytest.raises(sp.DecodeError, match=cause):
        read(xml)


def test_the_depth_limit_can_be_raised():
    xml = b"<a>" * 300 + b"x" + b"</a>" * 300
    assert text_of(parse(xml, sp.Limits(depth=300))) == "x"


def test_a_payload_shows_control_characters_as_replacements_and_says_so():
    payload = sp.Payload(b'<Envelope><Body><Reply a="&#11;">x&#1;</Reply></Body></Envelope>')
    with pytest.warns(sp.SharePointWarning, match="2 control character"):
        reply = payload.xml
    assert (reply.tag, reply.get("a"), reply.text) == ("Reply", "\ufffd", "x\ufffd")
    assert pickle.loads(pickle.dumps(payload)).content == payload.content
