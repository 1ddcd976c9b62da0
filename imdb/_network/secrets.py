"""Keeps passwords, keys and tokens out of whatever is shown or raised.

A secret reaches a message in two ways. We quote an address that has one: `hide_in_addresses` masks
that. Or a server or a library quotes what we sent: `Secrets` finds it there by its value, and
`without_causes` drops the library's own exception.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_MASK = "***"
# A password may wrongly hold an unescaped "/", "?", "#" or "@". So after a colon, a login runs to
# the last "@" that is not in a query's value. If no port follows the colon, any "@" will do.
_LOGIN = (
    r"[^/?#\s:]*:(?:(?![?&]\w+=).){0,4096}|[^/?#\s]*"
    r"|(?:[^/?#\s:@\[]+:(?![0-9]+[/?#])|:)\S{0,4096}"
)
_QUERY_PAIR = r"(?<=[?&])([^?=&#\s]+)=([^&#\s]+)"
# This is a key that has no name.
_QUERY_WORD = r"(?<=[?&])([^?=&#\s{}]{8,})(?=[&#\s]|$)"
# A shorter value, such as the 100 of `limit=100`, is looked for only after its name.
_MIN_QUERY_SECRET = 5
# A shorter secret could be part of an ordinary word, and is hidden only where it stands alone.
_MIN_SECRET_INSIDE_WORDS = 8
# A step of a path that is this long may be a token.
_MIN_PATH_SECRET = 12

# This follows a sample address in messages, so an "@" in it would have them masked as a login.
ESCAPE_THE_PASSWORD = (
    "in a password or a path, write / ? # [ ] as %2F %3F %23 %5B %5D, and an at sign as %40"
)


def login_of(address: str) -> str:
    """Return the `user:password` of an address as it was written, or "" if it has none."""
    found = re.match(rf"(?s)({_LOGIN})@", re.sub(r"^\s*([\w+.-]+://)?", "", address))
    return found[1] if found else ""


def hide_in_addresses(text: str) -> str:
    """Mask the login and the query's values of each address in a text."""
    # An address that has been taken for a file's path may have lost one of its two slashes.
    text = re.sub(rf"(\w://?(?!/))(?:{_LOGIN})@", rf"\1{_MASK}@", text)
    return re.sub(r'\w:/\S*[^\s:"]', lambda url: re.sub(_QUERY_PAIR, rf"\1={_MASK}", url[0]), text)


def hide_argument(word: str) -> str:
    """Mask a word of a command line, all but the name of a long option."""
    name, equals, _ = word.partition("=")
    if not re.fullmatch(r"--[\w-]+", name):
        return _MASK
    return f"{name}={_MASK}" if equals else name


@contextmanager
def without_causes() -> Iterator[None]:
    """Cut an error off from the one that it replaces, which `from None` keeps in `__context__`."""
    try:
        yield
    except Exception as error:
        error.__context__ = None
        raise


class Secrets:
    """Whatever may be secret in the requests to one address.

    Nothing says which values are keys, so each in the query and in the headers is taken for one.
    """

    def __init__(self, address: str, header_values: Iterable[str] = ()) -> None:
        found = {*_secrets_in_address(address)}
        for value in header_values:
            # The secret may follow a word such as "Bearer", or be one cookie of several.
            found.update([value, value.rpartition(" ")[2], *re.findall(r'="?([^\s;,"]+)', value)])
        longest_first = sorted(filter(None, found), key=len, reverse=True)
        self._patterns = list(map(_in_any_spelling, longest_first))

    def hide(self, text: str) -> str:
        """Mask each secret. Do this before shortening a text, or half of one could remain."""
        for pattern in self._patterns:
            text = pattern.sub(_MASK, text)
        return hide_in_addresses(text)


def _secrets_in_address(address: str) -> list[str]:
    from base64 import b64encode
    from urllib.parse import unquote

    steps = re.findall(r"(?<!/)/([^/?#]+)", address)
    found = [step for step in steps if len(step) >= _MIN_PATH_SECRET]
    if login := login_of(address):
        user, _, password = map(unquote, login.partition(":"))
        basic = b64encode(f"{user}:{password}".encode(errors="replace")).decode()
        found += [user, password, basic.rstrip("=")]
    found += re.findall(_QUERY_WORD, address)
    for name, value in re.findall(_QUERY_PAIR, address):
        found.append(unquote(value) if len(value) >= _MIN_QUERY_SECRET else f"{name}={value}")
    return found


def _in_any_spelling(secret: str) -> re.Pattern[str]:
    """Return a pattern for a secret, in which any character may be escaped by %, & or \\."""
    import html

    pattern = ""
    for character in secret:
        if character in " +":  # A query may have either for the other.
            pattern += "(?:[ +]|%20|%2B)"
        else:
            encoded = "".join(f"%{byte:02X}" for byte in character.encode(errors="replace"))
            entity = re.escape(html.escape(character))
            pattern += rf"(?:{entity}|\\?{re.escape(character)}|{encoded})"
    if len(secret) < _MIN_SECRET_INSIDE_WORDS:
        pattern = rf"(?:(?<!\w)|(?<=%..)){pattern}(?!\w)"
    return re.compile(pattern, re.IGNORECASE)
