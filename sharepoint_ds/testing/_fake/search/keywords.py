"""The keyword language: words, phrases, prefixes, AND, OR, NOT, brackets and restrictions."""

import operator
import re
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from sharepoint_ds.testing._fake.search.state import SCOPES, Document, SearchError, SearchState
from sharepoint_ds.testing._fake.soap import unsupported

Test = Callable[[Document], bool]

_NOISE = frozenset({"a", "an", "and", "in", "is", "it", "of", "or", "the", "to"})
_TOKEN = re.compile(r'[+-]?\(|\)|(?:[^\s()"]|"[^"]*")+')
_RESTRICTION = re.compile(r"(\w+)(:|<>|<=|>=|=|<|>)(.+)", re.DOTALL)
_COMPARISONS = {
    ":": operator.eq,
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


class Keywords:
    """A parsed query. `terms` are its free-text parts that a hit may contain."""

    def __init__(self, text: str, state: SearchState, *, stemming: bool, all_terms: bool) -> None:
        self.terms: list[str] = []
        self.noise: list[str] = []
        self._patterns: list[str] = []
        self._state, self._stemming, self._all_terms = state, stemming, all_terms
        self._tokens = _TOKEN.findall(text)[::-1]
        if len(text) > 4096 or text.count('"') % 2 or text.count("(") > 100:
            raise _malformed()
        test = self._any(negated=False)
        if self._tokens:
            raise _malformed()
        if test is None:
            raise SearchError("ERROR_ALL_NOISE", "Your query included only common words.")
        self.matches = test
        self.pattern = re.compile("|".join(f"({each})" for each in self._patterns) or "(?!)", re.I)

    def rank(self, document: Document) -> int:
        in_title = len(self.pattern.findall(document.properties["Title"]))
        return min(1000, 500 + 100 * in_title + 10 * len(self.pattern.findall(document.text)))

    def _take(self, token: str) -> bool:
        found = self._tokens[-1:] == [token]
        if found:
            self._tokens.pop()
        return found

    def _any(self, negated: bool) -> Test | None:
        parts = [self._all(negated)]
        while self._take("OR"):
            parts.append(self._all(negated))
        return _combine(any, parts)

    def _all(self, negated: bool) -> Test | None:
        parts = [self._one(negated)]
        while self._tokens and self._tokens[-1] not in ("OR", ")"):
            if not self._take("AND") and not self._all_terms:
                raise unsupported("several terms with ImplicitAndBehavior off")
            parts.append(self._one(negated))
        return _combine(all, parts)

    def _one(self, negated: bool) -> Test | None:
        exclude = False
        while self._take("NOT"):
            exclude = not exclude
        if not self._tokens or (token := self._tokens.pop()) in ("AND", "OR", ")"):
            raise _malformed()
        if token in ("NEAR", "ONEAR", "XRANK", "WORDS", "ALL", "ANY", "NONE"):
            raise unsupported(f"the search operator {token}")
        exclude ^= token.startswith("-")
        token = token.lstrip("+-")
        if token == "(":
            test = self._any(negated ^ exclude)
            if not self._take(")"):
                raise _malformed()
        else:
            test = self._restriction(token) or self._term(token, negated ^ exclude)
        return (lambda document: not test(document)) if test and exclude else test

    def _term(self, token: str, negated: bool) -> Test | None:
        parts, prefix = words(token), token.rstrip('"').endswith("*")
        if token == "*":
            return lambda document: True
        if not parts or (len(parts) == 1 and parts[0] in _NOISE and not prefix):
            self.noise += parts
            return None
        if self._stemming and not prefix and '"' not in token:
            parts = [f"{part.removesuffix('s') or part}s?" for part in parts]
        expression = _phrase(parts, prefix)
        if not negated:
            self.terms.append(token.strip('"'))
            self._patterns.append(expression)
        search = re.compile(expression, re.IGNORECASE).search
        return lambda document: bool(search(_free_text(document)))

    def _restriction(self, token: str) -> Test | None:
        """Return None for an unknown property: a server then reads the token as free text."""
        match = _RESTRICTION.fullmatch(token)
        if match is None:
            return None
        comparison, text = match[2], match[3].strip('"')
        if match[1].lower() == "scope":
            if text.lower() not in map(str.lower, SCOPES):
                raise SearchError("ERROR_BAD_SCOPE", "The scope in your query does not exist.")
            return lambda document: True
        name = self._state.spelling(match[1])
        if name is None:
            return None
        accepts = _comparison(self._state.properties[name], comparison, text)

        def test(document: Document) -> bool:
            value = document.properties.get(name)
            values = value if isinstance(value, tuple) else (value,)
            return any(accepts(each) for each in values if each is not None)

        return test


def _comparison(kind: type, sign: str, text: str) -> Callable[[Any], object]:
    compare = _COMPARISONS[sign]
    if kind in (str, tuple):
        if sign == ":":
            return re.compile(_phrase(words(text), text.endswith("*")), re.IGNORECASE).search
        return lambda value: compare(value.lower(), text.lower())
    if ".." in text or text.lower().startswith(("today", "yesterday", "this ", "last ")):
        raise unsupported(f"ranges in a restriction, such as {text!r}")
    try:
        if kind is datetime:
            day = datetime.fromisoformat(text).date()  # a server ignores the time of day
            return lambda value: compare(value.astimezone(UTC).date(), day)
        number = float({"true": "1", "false": "0"}.get(text.lower(), text))
    except ValueError:
        raise _malformed() from None
    return lambda value: compare(value, number)


def _phrase(parts: list[str], prefix: bool) -> str:
    return r"(?<![^\W_])" + r"[\W_]+".join(parts) + (r"[^\W_]*" if prefix else r"(?![^\W_])")


def _free_text(document: Document) -> str:
    named = (document.properties.get(name) for name in ("Title", "Description", "Filename"))
    return "\n".join(filter(None, (*named, document.text)))


def _combine(quantifier: Callable[[Any], bool], parts: list[Test | None]) -> Test | None:
    tests = [test for test in parts if test]
    return (lambda document: quantifier(test(document) for test in tests)) if tests else None


def _malformed() -> SearchError:
    return SearchError("ERROR_BAD_QUERY", "Your query is malformed. Please rephrase your query.")
