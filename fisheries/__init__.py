"""The Django project and the `shoal` command."""
