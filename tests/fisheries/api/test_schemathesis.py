"""Generated requests for every operation. SCHEMATHESIS_EXAMPLES=200 searches much longer."""

import os

import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from fisheries.accounts.users import create_token

CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


def test_no_request_gives_a_server_error_or_an_answer_outside_the_schema(office, users, request):
    signals.request_started.disconnect(close_old_connections)  # it would end the test's transaction
    signals.request_finished.disconnect(close_old_connections)
    request.addfinalizer(lambda: signals.request_started.connect(close_old_connections))
    request.addfinalizer(lambda: signals.request_finished.connect(close_old_connections))
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", WSGIHandler(), headers={"Host": "localhost"})
    headers = {"Authorization": f"Token {create_token(users.admin, 'test')}", "Host": "localhost"}
    known = {
        **{name: getattr(office, name).pk for name in ("site", "species", "gear", "survey", "stock")},
        **{
            f"{name}s": getattr(office, name).pk
            for name in ("site", "gear", "survey", "specimen", "landing", "stock")
        },
        **{"tallies": office.tally.pk, "assessments": office.draft.pk},
    }
    answered = set()

    def search(operation):
        @settings(
            max_examples=int(os.environ.get("SCHEMATHESIS_EXAMPLES", 3)),
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(), st.booleans())
        def attempt(case, unknown_ids):
            if not unknown_ids:  # real ones lead past the 404 and the 400, into the services
                if "id" in (case.path_parameters or {}):
                    case.path_parameters["id"] = known.get(operation.path.split("/")[3], 1)
                if isinstance(case.body, dict) and "file" not in case.body:
                    case.body |= {name: known[name] for name in case.body.keys() & known.keys() - {"sites"}}
            with transaction.atomic():
                answered.add(case.call_and_validate(headers=headers, checks=CHECKS).status_code)
                transaction.set_rollback(True)

        attempt()

    for operation in schema.get_all_operations():
        search(operation.ok())
    assert {200, 201, 202, 204, 400, 409} <= answered
