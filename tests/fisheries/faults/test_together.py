"""People who act at the same moment."""

from functools import partial

import pytest

from fisheries.accounts.users import create_user
from fisheries.assessments.models import ReviewEvent
from fisheries.assessments.services import review
from fisheries.surveys.models import Survey
from tests.fisheries.faults.helpers import at_once, fish_entry
from tests.fisheries.office import draft

pytestmark = pytest.mark.process

ROUNDS = 5  # each is one more chance for the two requests to overlap


def test_of_two_who_edit_one_survey_one_is_saved_and_the_other_is_told(server, api, office, users):
    clients = {user.username: api(server, user) for user in (users.enumerator, users.analyst)}
    path = f"/api/v1/surveys/{office.survey.pk}/"
    for revision in range(1, ROUNDS + 1):
        edits = [
            partial(client.patch, path, notes=f"{name} {revision}", if_revision=revision)
            for name, client in clients.items()
        ]
        (saved, winner), (refused, _) = sorted(zip(at_once(*edits), clients, strict=True))
        assert (saved.status, refused.status) == (200, 409)
        assert f"changed by {winner}" in refused.json["detail"]
        office.survey.refresh_from_db()
        assert (office.survey.notes, office.survey.revision) == (f"{winner} {revision}", revision + 1)


def test_two_who_change_different_fields_both_keep_their_change(server, api, office, users):
    one, other = api(server, users.enumerator), api(server, users.analyst)
    path = f"/api/v1/surveys/{office.survey.pk}/"
    for text in map(str, range(ROUNDS)):
        answers = at_once(partial(one.patch, path, notes=text), partial(other.patch, path, label=text))
        assert [answer.status for answer in answers] == [200, 200]
        assert Survey.objects.values_list("notes", "label").get(pk=office.survey.pk) == (text, text)


@pytest.mark.parametrize(("versions_a_round", "statuses"), [(1, [200, 409]), (2, [200, 200])])
def test_two_who_publish_at_once_leave_one_version_in_force(
    server, api, office, users, versions_a_round, statuses
):
    managers = [api(server, user) for user in (users.manager, create_user("second", "manager"))]
    for _ in range(ROUNDS):
        versions = [draft(office.stock, users) for _ in range(versions_a_round)]
        for version in versions:
            review.submit(version, users.analyst)
        paths = [f"/api/v1/assessments/{version.pk}/publish/" for version in (versions[0], versions[-1])]
        answers = at_once(*(partial(each.post, path) for each, path in zip(managers, paths, strict=True)))
        assert sorted(answer.status for answer in answers) == statuses
        assert office.stock.assessments.published().get() in versions
        steps = ReviewEvent.objects.filter(assessment__in=versions, action="published")
        assert steps.count() == versions_a_round


def test_twenty_enumerators_write_together_and_each_fish_is_stored_once(server, signed_in, office):
    team = [create_user(f"enumerator-{number}", "enumerator") for number in range(20)]
    office.site.enumerators.add(*team)
    surveys = [Survey.objects.create(site=office.site, date=f"2022-05-{day:02d}") for day in range(1, 11)]

    def enter(client, survey, lengths):
        """As a device on a poor line does, it sends the last fish again with the next."""
        entries = [fish_entry(office, length) for length in lengths]
        path = f"/surveys/{survey.pk}/entries/"
        return [client.post(path, entries=entries[max(at - 1, 0) : at + 1]) for at in range(len(entries))]

    lengths = [[20 + number + tenths / 10 for tenths in range(4)] for number in range(20)]
    work = [
        partial(enter, signed_in(server, user), surveys[number // 2], lengths[number])
        for number, user in enumerate(team)
    ]
    answers = [answer for own in at_once(*work) for answer in own]
    assert [(answer.status, answer.json["refused"]) for answer in answers] == [(200, {})] * 80
    for number, survey in enumerate(surveys):
        stored = sorted(survey.specimens.values_list("length_cm", flat=True))
        assert stored == lengths[2 * number] + lengths[2 * number + 1]
