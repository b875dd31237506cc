from django.contrib.admin import apps


class AdminConfig(apps.AdminConfig):
    default_site = "fisheries.accounts.admin_site.AdminSite"
