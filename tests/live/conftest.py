import httpx
import pytest

from imdb._network import retry


@pytest.fixture
def _short_backoff(monkeypatch):
    monkeypatch.setattr(retry, "_FIRST_BACKOFF_SECONDS", 0.0001)


@pytest.fixture(scope="module", autouse=True)
def _load_certificates_once():
    """Loading them is most of the cost of a client, and these servers have none."""
    context = httpx.create_ssl_context()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("httpx._transports.default.create_ssl_context", lambda **_: context)
        yield
