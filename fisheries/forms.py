from django.forms.renderers import TemplatesSetting


class SiteRenderer(TemplatesSetting):
    """Gives `{{ form }}` and `{{ field.as_field_group }}` the site's markup."""

    form_template_name = "includes/form.html"
    field_template_name = "includes/field.html"
