import pytest
from django.contrib.auth.models import Group, Permission, User
from django.test import Client

from fisheries.accounts import first_admin
from fisheries.accounts.roles import ADMIN, PERMISSIONS, ROLES
from fisheries.accounts.users import create_user, demo_users
from fisheries.surveys.models import Site

PASSWORD = "three-spined stickleback"
NEW_USER = {"username": "head", "password1": PASSWORD, "password2": PASSWORD}


def sign_in(name, password, **more):
    return Client().post("/accounts/login/", {"username": name, "password": password}, **more)


def test_the_table_names_only_permissions_that_exist(db):
    known = {
        f"{app}.{name}" for app, name in Permission.objects.values_list("content_type__app_label", "codename")
    }
    assert PERMISSIONS[ADMIN] - known == set()


def test_roles_add_up_and_stored_permissions_count_for_nothing(users):
    both = create_user("both", "analyst", "manager")
    users.policymaker.user_permissions.set(Permission.objects.all())
    Group.objects.get(name="policymaker").permissions.set(Permission.objects.all())

    assert both.has_perms(["assessments.add_assessment", "assessments.review_assessment"])
    assert not users.policymaker.has_perm("surveys.view_site")


def test_five_wrong_passwords_pause_that_name_at_that_address_alone(db):
    create_user("one", "analyst", password=PASSWORD)
    create_user("two", "analyst", password=PASSWORD)

    assert [sign_in("one", "wrong").status_code for _ in range(5)] == [200] * 4 + [429]
    assert "Too many attempts" in sign_in("one", PASSWORD).text
    assert sign_in("two", PASSWORD).status_code == 302
    assert sign_in("one", PASSWORD, REMOTE_ADDR="127.0.0.2").status_code == 302


def test_the_first_admin_needs_the_printed_link_which_works_once(db, client):
    link = first_admin.link()
    assert "no admin yet" in client.get("/accounts/login/").text
    for wrong in ("/accounts/setup/", link[:-2]):
        assert client.post(wrong, NEW_USER).status_code == 404
    assert client.post(link, NEW_USER | {"password1": "password", "password2": "password"}).status_code == 200

    assert "First steps" in client.post(link, NEW_USER, follow=True).text

    assert client.get("/admin/auth/user/").status_code == 200
    assert Client().post(link, NEW_USER | {"username": "second"}).status_code == 404


def test_demo_users_get_random_passwords_once(db):
    users, passwords = demo_users()
    assert len(set(passwords.values())) == len(ROLES)
    assert users["manager"].check_password(passwords["manager"])
    assert demo_users() == (users, {})


def test_an_admin_adds_an_enumerator_with_their_sites(users, client_for):
    site, role = Site.objects.create(name="Chashma"), Group.objects.get(name="enumerator")

    client_for(users.admin).post(
        "/admin/auth/user/add/", NEW_USER | {"groups": [role.pk], "sites": [site.pk]}
    )

    assert list(Site.objects.visible_to(User.objects.get(username="head"))) == [site]
    assert site.history.latest().history_user == users.admin


def test_an_admin_cannot_lock_themselves_out(users, client_for):
    url = f"/admin/auth/user/{users.admin.pk}/change/"
    admin, analyst = (Group.objects.get(name=name).pk for name in ("admin", "analyst"))
    for change in ({"groups": [analyst], "is_active": "on"}, {"groups": [admin]}):
        assert "lock yourself out" in client_for(users.admin).post(url, {"username": "admin", **change}).text


def test_a_user_changes_their_password(db, client_for):
    client = client_for(create_user("one", "analyst", password="old"))
    client.post(
        "/accounts/password/", {"old_password": "old", "new_password1": PASSWORD, "new_password2": PASSWORD}
    )
    assert (sign_in("one", "old").status_code, sign_in("one", PASSWORD).status_code) == (200, 302)


@pytest.mark.parametrize(("roles", "first_page"), [(["enumerator"], "/surveys/"), ([], "/accounts/")])
def test_a_user_without_a_dashboard_is_led_to_a_page_of_their_own(db, client_for, roles, first_page):
    assert client_for(create_user("one", *roles)).get("/").url == first_page
