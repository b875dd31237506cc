import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from fisheries.accounts.users import create_user
from fisheries.assessments.models import Assessment
from fisheries.assessments.services import review, running
from plugins.findings import InputError
from tests.fisheries.assessments.helpers import queued, url, version_url
from tests.fisheries.office import GROWTH, draft, published


def submitted(stock, users):
    version = draft(stock, users)
    review.submit(version, users.analyst)
    return version


def states():
    return list(Assessment.objects.order_by("version").values_list("state", flat=True))


def at_once(*actions):
    """Each action's result or Conflict, from threads that start together."""
    barrier = threading.Barrier(len(actions))

    def attempt(action):
        barrier.wait()
        try:
            return action()
        except review.Conflict as conflict:
            return conflict
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(attempt, actions))


def test_every_step_is_kept_with_who_took_it(stock, users):
    version = submitted(stock, users)
    review.send_back(version, users.manager, "Where is M from?")
    review.comment(version, users.analyst, " From Pauly. ")
    review.submit(version, users.analyst)
    review.publish(version, users.manager)
    assert [(event.action, event.user.username, event.text) for event in version.events.all()] == [
        ("submitted", "analyst", ""),
        ("rejected", "manager", "Where is M from?"),
        ("commented", "analyst", "From Pauly."),
        ("submitted", "analyst", ""),
        ("published", "manager", ""),
    ]
    assert (version.published_by, version.self_approved) == (users.manager, False)


@pytest.mark.parametrize(
    ("step", "role", "starts_from"),
    [
        ("submit", "analyst", {"draft", "rejected"}),
        ("publish", "manager", {"submitted"}),
        ("send_back", "manager", {"submitted"}),
        ("withdraw", "manager", {"published"}),
    ],
)
def test_each_step_has_its_role_and_its_states(stock, users, step, role, starts_from):
    version, take = draft(stock, users), getattr(review, step)
    for other in {"enumerator", "analyst", "manager", "policymaker"} - {role}:
        with pytest.raises(PermissionDenied):
            take(version, getattr(users, other), "Why")
    for state in ("draft", "failed", "submitted", "published", "rejected", "superseded", "withdrawn"):
        version.state = state
        version.save()
        assert (step in review.open_steps(version, getattr(users, role))) == (state in starts_from)
        if state in starts_from:
            take(version, getattr(users, role), "Why")
            assert version.state != state
        else:
            with pytest.raises(review.Conflict):
                take(version, getattr(users, role), "Why")


@pytest.mark.parametrize("step", [review.comment, review.send_back, review.withdraw])
def test_a_reason_cannot_be_blank(stock, users, step):
    with pytest.raises(InputError, match=r"Write|Say why"):
        step(submitted(stock, users), users.manager, " \n")


def test_an_author_approves_their_own_work_only_by_the_setting_and_the_version_says_so(
    stock, users, settings, client_for
):
    both = create_user("both", "analyst", "manager")
    result = draft(stock, users).result
    own = queued(stock, both)
    running.finish(own, result, [])
    repeat = running.rerun(own, user=users.analyst, enqueue=False)
    running.finish(repeat, result, [])
    for version in (own, repeat):
        review.submit(version, users.analyst)
        assert "publish" not in review.open_steps(version, both)
        with pytest.raises(PermissionDenied, match="your own work"):
            review.publish(version, both)
    settings.SHOAL_SELF_APPROVAL = True
    review.publish(own, both)
    assert "Approved by its own author" in client_for(users.policymaker).get(own.get_absolute_url()).text


def test_publishing_supersedes_only_the_same_period_and_the_database_allows_no_second(stock, users):
    first = published(stock, users)
    published(stock, users, year=2021)
    published(stock, users)
    assert states() == ["superseded", "published", "published"]
    with pytest.raises(IntegrityError), transaction.atomic():
        Assessment.objects.filter(pk=first.pk).update(state="published")


def test_earlier_and_withdrawn_versions_stay_readable_with_their_standing(stock, users, client_for):
    first, second, never = published(stock, users), published(stock, users), draft(stock, users)
    review.withdraw(second, users.manager, "Lengths were in <mm>")
    reader = client_for(users.policymaker)
    assert "Replaced by version 2" in reader.get(first.get_absolute_url()).text
    assert "Lengths were in &lt;mm&gt;" in reader.get(second.get_absolute_url()).text
    assert reader.get(never.get_absolute_url()).status_code == 404
    assert "Version 3" not in reader.get(url("version-list", stock)).text
    assert reader.get(url("compare", stock), {"a": 1, "b": 3}).status_code == 404
    assert not Assessment.objects.current().exists()


@pytest.mark.django_db(transaction=True)
def test_two_at_once_number_and_publish_safely(stock, users):
    first, second = submitted(stock, users), submitted(stock, users)

    def publish(version, **seen):
        return lambda: review.publish(Assessment.objects.get(pk=version.pk), users.manager, **seen)

    outcomes = at_once(publish(first, replaces=0), publish(second, replaces=0))
    assert (outcomes.count(None), sorted(states())) == (1, ["published", "submitted"])

    third = submitted(stock, users)
    assert at_once(publish(third), publish(third)).count(None) == 1
    assert third.events.filter(action="published").count() == 1

    assert at_once(publish(submitted(stock, users)), publish(submitted(stock, users))) == [None, None]
    assert states().count("published") == 1

    started = at_once(*[lambda: queued(stock, users.analyst, snapshot_later=True)] * 4)
    assert sorted(version.version for version in started) == [6, 7, 8, 9]


def test_the_page_keeps_the_text_when_another_manager_acted_first(stock, users, client_for):
    version = submitted(stock, users)
    published(stock, users)
    answers = {"step": "publish", "replaces": "0", "text": "My long comment"}
    response = client_for(users.manager).post(version_url("review", version), answers)
    assert (response.status_code, states()) == (409, ["submitted", "published"])
    assert "My long comment</textarea>" in response.text
    assert "Publishing supersedes version 2" in response.text


def test_the_page_shows_the_manager_what_the_analyst_chose(stock, users, client_for):
    page = client_for(users.manager).get(version_url("review", submitted(stock, users)))
    chosen = {choice.label: choice.after for choice in page.context["departures"]}
    assert chosen.items() >= {"Method": "classic", "Growth by ELEFAN": "Left out"}.items()
    assert chosen["Supplied: Growth rate, K"] == f"{GROWTH['k']} (supplied)"
    assert "Seed" not in chosen


def test_the_queue_puts_the_longest_wait_first_and_lists_make_fixed_queries(stock, users, client_for):
    client = client_for(users.admin)
    addresses = [url("review-queue"), url("version-list", stock), url("run-all")]

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert [client.get(address).status_code for address in addresses] == [200] * 3
        return len(made)

    late = draft(stock, users)
    submitted(stock, users)
    few = queries()
    submitted(stock, users)
    review.submit(late, users.analyst)
    running.rerun(late, user=users.analyst, enqueue=False)
    assert queries() == few
    assert [version.version for version in client.get(addresses[0]).context["versions"]] == [2, 3, 1]
