"""The HTTP protocol for `imdb serve`: uvicorn's, with a timeout for clients that stall."""

import asyncio
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from uvicorn.protocols.http.h11_impl import H11Protocol as AutoHTTPProtocol
else:
    from uvicorn.protocols.http.auto import AutoHTTPProtocol

IDLE_TIMEOUT_SECONDS = 10


class IdleTimeoutProtocol(AutoHTTPProtocol):
    """Drops a connection that neither finishes a request nor reads anything for a whole timeout."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._responses_sent = 0
        self._start_timer()

    def connection_lost(self, exc: Exception | None) -> None:
        self._timer.cancel()
        super().connection_lost(exc)

    def on_response_complete(self) -> None:
        self._responses_sent += 1
        super().on_response_complete()

    def _progress(self) -> tuple[int, int]:
        return self._responses_sent, self.transport.get_write_buffer_size()

    def _start_timer(self) -> None:
        self._timer = self.loop.call_later(
            IDLE_TIMEOUT_SECONDS, self._abort_if_idle, self._progress()
        )

    def _abort_if_idle(self, before: tuple[int, int]) -> None:
        # While the server is still working on an answer, the delay is not the client's fault.
        responding = self.cycle and not self.cycle.response_complete and not self.flow.write_paused
        if responding or self._progress() != before:
            self._start_timer()
        else:
            self.transport.abort()
