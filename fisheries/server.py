"""Waitress on loopback."""

import signal
from typing import Any

from django.conf import settings
from waitress.server import create_server

from fisheries.middleware import MAX_UPLOAD_BYTES
from fisheries.spooling import Channel
from plugins.findings import InputError
from plugins.language import _

HOST = "127.0.0.1"


def listen(port: int) -> Any:
    """Take the port. Requests wait until the server's `run` is called."""
    from fisheries.wsgi import application

    proxy: dict[str, Any] = {}
    if settings.SHOAL_URL:
        proxy = {"trusted_proxy": HOST, "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"}}
    try:
        server: Any = create_server(
            application,
            host=HOST,
            port=port,
            threads=8,
            connection_limit=400,
            # Well above the application's limit, whose refusal says what to do.
            max_request_body_size=2 * MAX_UPLOAD_BYTES,
            # A download waits for its reader, in place of filling a temporary file.
            outbuf_high_watermark=4 * 1024**2,
            outbuf_overflow=16 * 1024**2,
            asyncore_use_poll=True,
            ident="Shoal",  # not translated
            **proxy,
        )
    except OSError as error:
        message = _("Port {port} cannot be used: {cause}. Choose another with --port.")
        raise InputError(message.format(port=port, cause=error.strerror)) from None
    server.channel_class = Channel
    return server


def stop_on_termination() -> None:
    """Make a service manager's request to stop act as Ctrl+C does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
