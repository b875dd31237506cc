"""The REST API under /api/v1/. It adds no rule of its own: it calls the services that the pages call."""
