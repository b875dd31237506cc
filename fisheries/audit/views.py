"""The audit page. It stores nothing."""

from pathlib import Path

from django.conf import settings
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fisheries.audit import report, study
from fisheries.audit.forms import StudyForm
from fisheries.forms import posted


@permission_required("assessments.view_unpublished", raise_exception=True)
def audit(request: HttpRequest) -> HttpResponse:
    examples: dict[str, Path] = {
        path.stem: path for path in sorted((settings.SHOAL_FIXTURES / "studies").glob("*.toml"))
    }
    form = StudyForm(posted(request), request.FILES or None)
    published = None
    if form.is_valid():
        published = form.study
    elif not form.is_bound and request.GET.get("example") in examples:
        published = study.load(examples[request.GET["example"]])
    page = {"form": form, "examples": list(examples)}
    if published:
        result = report.audit(published)
        page |= {
            "form": StudyForm(initial=StudyForm.initial_from(published)),
            "result": result,
            "other_findings": report.other_findings(result),
            "table_missing": published.lengths_file if published.fish is None else "",
        }
    return render(request, "audit/audit.html", page)
