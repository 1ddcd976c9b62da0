"""Which failures are worth retrying, and after what pause. The retrying itself is tenacity's."""

from tenacity import RetryCallState
from tenacity.wait import wait_base, wait_exponential, wait_random

_FIRST_BACKOFF_SECONDS = 0.25


def is_retryable(status: int) -> bool:
    """Could a request that failed with this HTTP status succeed later?"""
    return status in (408, 425, 429) or (status >= 500 and status not in (501, 505))


def backoff(max_seconds: float = 10) -> wait_base:
    """Return pauses that double after each failure. Jitter keeps callers out of step."""
    return wait_exponential(_FIRST_BACKOFF_SECONDS, max_seconds) + wait_random(
        0, _FIRST_BACKOFF_SECONDS
    )


def last_error(state: RetryCallState) -> BaseException:
    """Return the error of the attempt that has just failed."""
    assert state.outcome is not None
    error = state.outcome.exception()
    assert error is not None
    return error
