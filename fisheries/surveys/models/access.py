"""Who sees which rows. An enumerator works at their own sites; `surveys.all_sites` lifts that."""

from typing import Any, ClassVar, Self, TypeVar

from django.db import models

ALL_SITES = "surveys.all_sites"

_Row = TypeVar("_Row", bound=models.Model)


class AtSitesQuerySet(models.QuerySet[_Row]):
    """Rows that belong to a site, which `enumerators_path` leads to."""

    enumerators_path: ClassVar[str] = "site__enumerators"

    def visible_to(self, user: Any) -> Self:
        options = self.model._meta
        if not user.has_perm(f"{options.app_label}.view_{options.model_name}"):
            return self.none()
        if user.has_perm(ALL_SITES):
            return self.all()
        return self.filter(**{self.enumerators_path: user.pk})
