"""Reads from a response's headers how long a server asks us to wait."""

import re
import time
from collections.abc import Mapping
from contextlib import suppress

# A server that asks for a longer wait than this is taken to have refused.
MAX_WAIT_SECONDS = 300

_RATE_LIMIT_PREFIXES = ("X-RateLimit-", "X-Rate-Limit-", "RateLimit-")
# A quota's reset is given in seconds from now, or in seconds or milliseconds from 1970.
# The size of the number tells which.
_MIN_EPOCH_SECONDS = 1e9
_MIN_EPOCH_MILLISECONDS = 1e12


def is_rate_limit(status: int, headers: Mapping[str, str], message: str) -> bool:
    """Is this refusal only for asking too often?

    GitHub may say so with a 403, and for a secondary limit only the body's message tells.
    """
    told_to_wait = "Retry-After" in headers or quota_is_spent(headers)
    says_so = bool(re.search("(?i)rate limit|abuse detection", message))
    return status == 429 or (status == 403 and (told_to_wait or says_so))


def quota_is_spent(headers: Mapping[str, str]) -> bool:
    return _parse_number(_rate_limit_field(headers, "Remaining", "r")) == 0


def names_a_wait(headers: Mapping[str, str]) -> bool:
    """Does the response say when to ask again? That time may have passed already."""
    return _seconds_from_now(headers) is not None


def requested_wait(headers: Mapping[str, str]) -> float:
    """Return the seconds until a response's Retry-After, or else until its quota is reset, or 0."""
    return max(0, _seconds_from_now(headers) or 0)


def _seconds_from_now(headers: Mapping[str, str]) -> float | None:
    """Servers name the reset in every response, so it does not count while some quota remains."""
    # The server's clock may differ from ours, so its own time is used if it gives one.
    now = _parse_date(headers.get("Date", "")) or time.time()
    asked = headers.get("Retry-After", "")
    if not asked and not _parse_number(_rate_limit_field(headers, "Remaining", "r")):
        asked = _rate_limit_field(headers, "Reset", "t")
    seconds = _parse_number(asked)
    if seconds is None:
        moment = _parse_date(asked)
        return None if moment is None else moment - now
    if seconds >= _MIN_EPOCH_MILLISECONDS:
        seconds /= 1000
    return seconds - now if seconds >= _MIN_EPOCH_SECONDS else seconds


def _rate_limit_field(headers: Mapping[str, str], part: str, letter: str) -> str:
    """Return one part of the rate limit, or "" if the response does not give it.

    It may have a header of its own, as in `X-RateLimit-Reset: 7`. Or it may be in the RateLimit
    header, under its name or its letter, as in `reset=7` or `t=7`.
    """
    for prefix in _RATE_LIMIT_PREFIXES:
        if prefix + part in headers:
            return headers[prefix + part]
    found = re.search(rf"\b(?:{part.lower()}|{letter})=([0-9]+)", headers.get("RateLimit", ""))
    return found[1] if found else ""


def _parse_number(text: str) -> float | None:
    return float(text) if re.fullmatch(r"\s*[0-9]+(\.[0-9]*)?\s*", text) else None


def _parse_date(text: str) -> float | None:
    """Return an HTTP or ISO 8601 date as seconds from 1970. A date with no zone is in UTC."""
    from datetime import UTC, datetime
    from email.utils import parsedate_to_datetime

    for parse in (parsedate_to_datetime, datetime.fromisoformat):
        with suppress(ValueError, OverflowError):
            moment = parse(text)
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return None
