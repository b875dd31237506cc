import pytest
from django.urls import reverse

from fisheries.assessments.models import Assessment, PublishedEstimate, Stock
from tests.fisheries.assessments.helpers import untouched, url
from tests.fisheries.office import draft, published

LM = {"life_history-0-name": "lm_cm", "life_history-0-value": "24", "life_history-0-source": "A study"}
FORK = {
    f"conversions-0-{name}": value
    for name, value in {"from_type": "fork", "to_type": "total", "slope": "1.1", "source": "Ours"}.items()
}


def post(client, address, answers):
    return client.post(address, untouched(client.get(address)) | answers)


def test_a_stock_is_made_with_its_life_history_rules_and_conversions(bare_stock, site, users, client_for):
    answers = {"name": "New", "species": bare_stock.species_id, "sites": [site.pk], "closed_months": [6, 7]}
    response = post(client_for(users.analyst), url("stock-new"), answers | LM | FORK)
    stock = Stock.objects.get(name="New")
    assert response.url == stock.get_absolute_url()
    assert (stock.rules.closed_months, list(stock.sites.all())) == ((6, 7), [site])
    assert str(stock.life_history.get()) == "lm_cm = 24"
    assert stock.life_history.get().in_words == "Length at maturity, Lm = 24 cm"
    assert str(stock.conversions.get()) == "total = 0 + 1.1 × fork (cm)"


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        (LM | {"life_history-0-value": "240"}, "Is this in mm?"),
        ({"minimum_length_cm": "300"}, "Is this in mm?"),
        (LM | {"life_history-0-value": "-2"}, "lm_cm cannot be -2"),
        (LM | {"life_history-0-source": ""}, "This field is required"),
        (FORK | {"conversions-0-to_type": "standard"}, "own length type: total length"),
        (FORK | {"conversions-0-from_type": "total"}, "from one length type to another"),
        ({"sites": []}, "Choose the sites"),
        ({"revision": "older"}, "Someone else changed this stock"),
    ],
)
def test_a_wrong_setting_is_explained_and_nothing_is_saved(stock, users, client_for, answers, message):
    response = post(client_for(users.analyst), url("stock-edit", stock), answers | {"name": "Renamed"})
    assert message in response.text
    assert (Stock.objects.get().name, stock.life_history.count(), stock.conversions.count()) == (
        "Mrigal",
        0,
        0,
    )


def test_saving_unchanged_settings_leaves_versions_up_to_date(stock, users, client_for):
    client, address = client_for(users.analyst), url("stock-edit", stock)
    post(client, address, LM | FORK | {"closed_months": [6]})
    draft(stock, users)
    assert post(client, address, {"spr_limit": "0.3", "species": "0"}).status_code == 302
    assert (Assessment.objects.get().out_of_date, Stock.objects.get().spr_limit) == (False, 0.2)


def test_managers_set_points_with_history_and_a_published_version_keeps_its_own(stock, users, client_for):
    version, address = published(stock, users), url("reference-points", stock)
    manager, analyst = client_for(users.manager), client_for(users.analyst)
    answers = untouched(manager.get(address)) | {"target_f_over_m": "0.5", "reason": "Patterson's rule"}
    assert analyst.post(address, answers).status_code == 403
    assert manager.post(address, answers).status_code == 302
    assert "Someone else changed" in manager.post(address, answers | {"target_f_over_m": "0.7"}).text

    latest, first = analyst.get(address).context["history"]
    assert (latest["record"].history_user, first["first"]) == (users.manager, True)
    assert latest["record"].history_change_reason == "Patterson's rule"
    assert [(each.label, each.before, each.after) for each in latest["changes"]] == [
        ("Target F/M", "1", "0.5")
    ]
    version.refresh_from_db()
    assert (version.snapshot["stock"]["reference_points"]["target_f_over_m"], version.out_of_date) == (
        1,
        True,
    )


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"spr_limit": "0.5"}, "limit is above its target"),
        ({"spr_target": "40"}, "less than 1"),
        ({"fishing_limit": "f_over_m", "limit_f_over_m": "0.5"}, "limit is below its target"),
        ({"spr_limit": "0.3", "reason": ""}, "This field is required"),
    ],
)
def test_points_that_cannot_be_are_refused(bare_stock, users, client_for, answers, message):
    response = post(client_for(users.manager), url("reference-points", bare_stock), {"reason": "x"} | answers)
    assert message in response.text
    assert bare_stock.history.count() == 1


def test_a_study_is_kept_as_printed_and_given_in_cm(bare_stock, users, client_for):
    client, address = client_for(users.analyst), url("estimate-new", bare_stock)
    study = {"citation": "Ghosh et al. (2024)", "length_unit": "mm", "linf": "258.3", "k": "0.45"}
    assert "This field is required" in client.post(address, study | {"length_unit": ""}).text
    assert "at least one" in client.post(address, study | {"linf": "", "k": ""}).text
    assert "258.3 mm" in client.post(address, study, follow=True).text
    assert "already recorded" in client.post(address, study).text
    record = PublishedEstimate.objects.get()
    post(client, url("estimate-edit", bare_stock, record), {"k": "0.42"})
    assert PublishedEstimate.objects.get().estimates == {"linf_cm": 25.83, "k": 0.42}
    client.post(url("estimate-delete", bare_stock, record))
    assert not PublishedEstimate.objects.exists()


def admin(name, *args):
    return reverse(f"admin:assessments_{name}", args=args)


def test_the_admin_shows_everything_and_acts_through_the_services(stock, users, client_for):
    client, version = client_for(users.admin), draft(stock, users)
    lists = [
        admin(f"{model}_changelist") for model in ("stock", "assessment", "publishedestimate", "stocktable")
    ]
    details = [admin("stock_add"), admin("stock_history", stock.pk), admin("assessment_change", version.pk)]
    assert {client.get(address).status_code for address in lists + details} == {200}
    for refused in ("assessment_change", "assessment_delete"):
        assert client.post(admin(refused, version.pk), {"post": "yes"}).status_code == 403

    def act(model, action, pk):
        return client.post(
            admin(f"{model}_changelist"), {"action": action, "_selected_action": pk}, follow=True
        )

    assert "Only a submitted version" in act("assessment", "publish", version.pk).text
    for action in ("submit", "publish", "repeat"):
        act("assessment", action, version.pk)
    for action in ("assess", "assess_every_year"):
        act("stock", action, stock.pk)
    assert [each.state for each in Assessment.objects.all()] == ["queued"] * 3 + ["published"]


def test_the_admin_gives_an_analyst_no_way_to_the_reference_points(stock, site, users, client_for):
    first = stock.history.get()
    stock.spr_limit = 0.3
    stock.save()
    client = client_for(users.analyst)
    answers = {"sites": [site.pk], "spr_limit": "0.1", "region": "Punjab", "closed_months": [7]}
    assert post(client, admin("stock_change", stock.pk), answers).status_code == 302
    assert client.post(admin("stock_simple_history", stock.pk, first.pk), answers).status_code == 403
    assert Stock.objects.values_list("spr_limit", "region", "closed_months").get() == (0.3, "Punjab", [7])
