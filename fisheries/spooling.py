"""Lets a request whose body finds no room on the disk be answered. Waitress alone drops the connection."""

import contextlib
import io
from typing import Any

from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser


class LostBody(io.BytesIO):
    """The `wsgi.input` of a request whose body could not be kept."""

    def __init__(self, error: OSError) -> None:
        super().__init__()
        self.error = error


class _Body(OverflowableBuffer):
    """After a failed write it discards the rest, since a client reads no answer until it has sent all."""

    error: OSError | None = None

    def append(self, s: Any) -> None:
        try:
            if self.error is None:
                super().append(s)
        except OSError as error:
            self.error = error
            with contextlib.suppress(OSError):  # closing writes again
                self.close()
            self.buf = None

    def getfile(self) -> Any:
        return LostBody(self.error) if self.error else super().getfile()


class _Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Body(self.adj.inbuf_overflow)


class Channel(HTTPChannel):
    parser_class = _Parser
