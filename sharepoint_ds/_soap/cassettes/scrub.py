"""Replacing names, in every spelling that they take on the wire."""

import re
import unicodedata
from collections.abc import Mapping
from urllib.parse import quote

PLACEHOLDER = "https://sharepoint.invalid"
"""What stands for the site's own scheme, host and port in a cassette."""

# A shorter name is too likely to be part of another word, as "Tim" is of "DateTime".
_SHORTEST_INSIDE_WORDS = 6
_WORD_START = r"(?:(?<![^\W_])|(?<=%[0-9a-f]{2})|(?<=%25[0-9a-f]{2})|(?<=\\[nrt]))"
_WORD_END = r"(?![^\W_])"

# Many farms are called "sharepoint", and that word is in the namespace of every reply.
_PROTOCOL = (
    r"https?://(?:schemas\.microsoft\.com|schemas\.xmlsoap\.org|www\.w3\.org"
    r"|microsoft\.com/webservices)[\w/.-]*|urn:(?:schemas-)?microsoft[\w:.-]*|Microsoft\.SharePoint"
    rf"|[0-9a-f]{{8}}(?:-[0-9a-f]{{4}}){{3}}-[0-9a-f]{{12}}|{re.escape(PLACEHOLDER)}"
)
# Search marks the words that it matched, also in the middle of a name.
_HIGHLIGHT = r"(?:<|&(?:amp;)*lt;)/?c\d(?:>|&(?:amp;)*gt;)"
_ENTITIES = {"&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos", " ": "nbsp"}


class Scrubber:
    """Replaces each name with its stand-in, spelled the way that the name was."""

    def __init__(self, names: Mapping[str, str]) -> None:
        _check(names)
        self.names = dict(names)
        self._pairs = sorted(names.items(), key=lambda pair: -len(pair[0]))
        groups = "".join(f"({_pattern(name)})|" for name, _ in self._pairs)
        self._pattern = re.compile(groups + _PROTOCOL, re.IGNORECASE)

    def text(self, text: str) -> str:
        return self._pattern.sub(self._replace, text) if self._pairs else text

    def file(self, content: bytes) -> bytes:
        """Scrub UTF-8 or UTF-16 text. Other bytes would be ruined, so they come back unchanged."""
        encoding = {b"\xff\xfe": "utf-16-le", b"\xfe\xff": "utf-16-be"}.get(content[:2], "utf-8")
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            return content
        return content if "\0" in text else self.text(text).encode(encoding)

    def find(self, text: str) -> str | None:
        """Return one of the names that is in the text."""
        found = (match.lastindex for match in self._pattern.finditer(text) if self._pairs)
        return next((self._pairs[group - 1][0] for group in found if group), None)

    def _replace(self, match: re.Match[str]) -> str:
        if match.lastindex is None:
            return match[0]
        name, stand_in = self._pairs[match.lastindex - 1]
        highlights = "".join(re.findall(_HIGHLIGHT, match[0]))
        found = re.sub(_HIGHLIGHT, "", match[0])
        return _encoded_like(found, name, _cased_like(found, name, stand_in)) + highlights


def move_origin(text: str, old: str, new: str) -> str:
    """Put `new` in place of one scheme, host and port, but not of a longer host or another port."""
    pattern = re.escape(old) + r"(?![\w-]|\.\w|:\d)"
    return re.sub(pattern, lambda _: new, text, flags=re.IGNORECASE)


def _check(names: Mapping[str, str]) -> None:
    if not isinstance(names, Mapping):
        raise TypeError('scrub maps names to stand-ins, as in {"Roe, Ann": "User One"}.')
    for name, stand_in in names.items():
        if not (isinstance(name, str) and isinstance(stand_in, str) and name.strip() and stand_in):
            raise ValueError(f"scrub needs a name and a stand-in, not {name!r}: {stand_in!r}.")
        # Where the name itself needs no escaping, nothing shows how often these would need it.
        if re.search(r"""[&<>"'\x00-\x1f]""", stand_in):
            raise ValueError(
                f"The stand-in {stand_in!r} would break the XML around it. "
                "Choose one without &, <, >, quotes or control characters."
            )


def _pattern(name: str) -> str:
    forms = dict.fromkeys([name, *(unicodedata.normalize(form, name) for form in ("NFC", "NFD"))])
    pattern = "|".join("".join(map(_spellings, form)) for form in forms)
    if len(name) >= _SHORTEST_INSIDE_WORDS:
        return pattern
    start = _WORD_START if name[0].isalnum() else ""
    return f"{start}(?:{pattern}){_WORD_END if name[-1].isalnum() else ''}"


def _spellings(character: str) -> str:
    """Return a pattern for one character, however it was escaped."""
    if character.isascii() and character.isalnum():
        return character
    forms = []
    cases = {case for case in (character, character.lower(), character.upper()) if len(case) == 1}
    for case in sorted(cases | ({"\xa0"} if character == " " else set())):
        code = ord(case)
        references = [f"#0*{code}", f"#x0*{code:x}", *filter(None, [_ENTITIES.get(case)])]
        forms += [
            f"&(?:amp;|#38;|#x26;)*(?:{'|'.join(references)});",
            "".join(f"%(?:25)*{byte:02x}" for byte in case.encode(errors="surrogatepass")),
            rf"[%\\]u{code:04x}|_x{code:04x}_",
            re.escape(case),
        ]
    if character == " ":
        forms.append(r"\+")
    pattern = f"(?:{'|'.join(forms)})"
    # Doubled: a comma in an expanded user, a semicolon among several values, a backslash in JSON.
    if character in ",;\\":
        pattern += "{1,2}"
    return pattern if character.isalnum() else f"(?:{_HIGHLIGHT})*{pattern}(?:{_HIGHLIGHT})*"


def _cased_like(found: str, name: str, stand_in: str) -> str:
    """Follow a change of case, so that code that lowers a login still finds its recording."""
    letters = re.sub(r"(?i)&[\w#;]*;|%(?:25)*[0-9a-f]{2}|[%\\]u[0-9a-f]{4}|_x\w{4}_", "", found)
    plain_name = "".join(filter(str.isascii, name))
    if letters.islower() and not plain_name.islower():
        return stand_in.lower()
    if letters.isupper() and not plain_name.isupper():
        return stand_in.upper()
    return stand_in


def _encoded_like(found: str, name: str, stand_in: str) -> str:
    def shows(pattern: str) -> bool:
        return bool(re.search(pattern, found, re.I)) and not re.search(pattern, name, re.I)

    if shows(r"_x[0-9a-f]{4}_"):
        return re.sub(r"\W", lambda match: f"_x{ord(match[0]):04x}_", stand_in, flags=re.ASCII)
    if shows(r"%[0-9a-f]{2}"):
        encoded = quote(stand_in, safe="/" if "/" in found else "")
        return encoded.replace("%", "%25") if shows(r"%25[0-9a-f]{2}") else encoded
    if shows(r"\+"):
        return stand_in.replace(" ", "+")
    for character in ",;\\":
        if shows(re.escape(character * 2)):
            stand_in = stand_in.replace(character, character * 2)
    return stand_in
