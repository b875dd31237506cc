"""The WSGI application, for `shoal serve` or any other WSGI server."""

from django.core.handlers.wsgi import WSGIHandler

from fisheries.startup import setup_django

setup_django(migrate=False)
application = WSGIHandler()
