"""The disk fills after the server has taken a body in, while Django writes its own copy of the file."""

import errno
import io

import pytest
from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.test import Client


@pytest.mark.parametrize("path", ["/imports/", "/api/v1/imports/"])
@pytest.mark.parametrize(("cause", "status"), [(errno.ENOSPC, 503), (errno.EACCES, 500)])
def test_only_a_full_disk_is_blamed_on_the_disk(users, settings, monkeypatch, path, cause, status):
    def fail(*_arguments):
        raise OSError(cause, "It cannot be written")

    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    monkeypatch.setattr(TemporaryFileUploadHandler, "receive_data_chunk", fail)
    browser = Client(enforce_csrf_checks=True, raise_request_exception=False)
    browser.force_login(users.analyst, "fisheries.accounts.backends.RoleBackend")
    browser.cookies["csrftoken"] = token = "a" * 32
    answer = browser.post(path, {"file": io.BytesIO(b"length_cm\n12"), "csrfmiddlewaretoken": token})
    assert (answer.status_code, "out of disk space" in answer.text) == (status, status == 503)
