"""The real settings, with a data folder of the test run's own."""

import atexit
import os
import shutil
import tempfile

_home = os.environ["SHOAL_HOME"] = tempfile.mkdtemp(prefix="shoal-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from fisheries.settings import *  # noqa: E402, F403
from fisheries.settings import DATABASES, SHOAL_HOME  # noqa: E402

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
if _database["ENGINE"].endswith("sqlite3"):  # a file, so that threads and processes can share it
    _database["TEST"] = {"NAME": str(SHOAL_HOME / "test.sqlite3")}
    _database["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
else:  # two runs may share a server
    _database["TEST"] = {"NAME": f"test_shoal_{os.getpid()}"}

REDIS_URL = ""
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would index the static files
