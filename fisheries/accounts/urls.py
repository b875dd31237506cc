from django.contrib.auth import views as auth
from django.urls import path

from fisheries.accounts import first_admin, views

urlpatterns = [
    path("login/", views.Login.as_view(), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("password/", views.PasswordChange.as_view(), name="password-change"),
    path("setup/", first_admin.page, name="first-admin"),
    path("", views.account, name="account"),
    path("tokens/<str:key>/revoke/", views.revoke_token, name="token-revoke"),
]
