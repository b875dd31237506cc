"""Shows a figure or a table on a page, and serves it as a file."""

from collections.abc import Callable, Iterable, Mapping
from html import escape
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotModified
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.safestring import SafeString
from django.utils.text import slugify

from fisheries.assessments.pages.memory import digest, remembered
from fisheries.reports.sections import Shown
from fisheries.reports.tables import grids
from fisheries.reports.words import simulated_stamp
from fisheries.tables.writing import CSV_TYPE, XLSX_TYPE, csv_bytes, xlsx_bytes
from plugins import drawing
from plugins.exhibits import Chart, Table
from plugins.language import _

_FORMATS = {"chart": drawing.MEDIA_TYPES, "table": {"csv": CSV_TYPE, "xlsx": XLSX_TYPE}}
_ROWS_IN_VIEW = 12
_ROWS_ON_A_PAGE = 100
_SIZE = 'width="{}" height="{}"'
_A_WEEK = 7 * 24 * 3600
# A picture opened on its own may use its own styles and bitmaps, and nothing else.
_PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"


def address(route: str, *start: object) -> Callable[[str, str], str]:
    """Gives the address of an exhibit's name and format, on a route that takes `start` before them."""
    folder = reverse(f"assessments:{route}", args=[*start, "name", "format"]).removesuffix("name.format")
    return lambda name, format: f"{folder}{name}.{format}"


def show(
    exhibit: Chart | Table,
    where: Callable[[str, str], str],
    query: Mapping[str, object] | None = None,
    *,
    simulated: bool = False,
) -> Shown:
    """`where` is the `address` at which `serve` answers. A chart is loaded when it is scrolled to."""
    urls = _urls(exhibit, where, query)
    links = _links(exhibit.title, urls)
    if isinstance(exhibit, Table):
        count, shown = len(exhibit.rows), grids(exhibit, _ROWS_ON_A_PAGE)
        return Shown(
            exhibit, "", shown, max(count - _ROWS_ON_A_PAGE, 0), count > _ROWS_IN_VIEW, links, simulated
        )
    source = escape(urls["svg"])
    narrow, wide = (_SIZE.format(*drawing.picture_size(exhibit, narrow=each)) for each in (True, False))
    picture = SafeString(
        f'<picture><source media="(max-width: 34rem)" srcset="{source}&amp;narrow=1" {narrow}>'
        f'<img src="{source}" {wide} alt="{escape(exhibit.title)}" loading="lazy"></picture>'
    )
    return Shown(exhibit, picture, downloads=links)


def downloads(
    exhibit: Chart | Table, where: Callable[[str, str], str], query: Mapping[str, object] | None = None
) -> SafeString:
    """Links to an exhibit's files, for a page that does not show it."""
    return _links(exhibit.title, _urls(exhibit, where, query))


def _urls(
    exhibit: Chart | Table, where: Callable[[str, str], str], query: Mapping[str, object] | None
) -> dict[str, str]:
    parameters = urlencode({**(query or {}), "v": _fingerprint(exhibit)}, doseq=True)
    return {format: f"{where(exhibit.name, format)}?{parameters}" for format in _FORMATS[exhibit.kind]}


def _links(title: str, urls: Mapping[str, str]) -> SafeString:
    """Built here because a template takes many times as long over a page's hundred links."""
    label, links = _("{format}: download {title}"), ""
    for format, url in urls.items():
        spoken = escape(label.format(format=format.upper(), title=title))
        links += f'<a href="{escape(url)}" download aria-label="{spoken}">{format.upper()}</a>'
    return SafeString(f'<span class="downloads no-print">{links}</span>')


def serve(
    request: HttpRequest,
    exhibits: Iterable[Chart | Table],
    name: str,
    format: str,
    *,
    about: str,
    simulated: bool,
) -> HttpResponse:
    """The named exhibit as a file. `about` starts the file's name."""
    exhibit = next((each for each in exhibits if each.name == name and format in _FORMATS[each.kind]), None)
    if exhibit is None:
        raise Http404
    fingerprint, narrow = _fingerprint(exhibit), "narrow" in request.GET
    headers = {  # not translated
        "ETag": f'"{fingerprint}"',
        # An address that carries the fingerprint always means the same content.
        "Cache-Control": f"private, max-age={_A_WEEK if request.GET.get('v') == fingerprint else 0}",
    }
    # A proxy that compresses may have made the tag weak, so it is looked for within the header.
    if headers["ETag"] in request.headers.get("If-None-Match", ""):
        return HttpResponseNotModified(headers=headers)
    stamp = simulated_stamp(simulated)
    try:
        content = remembered(
            (fingerprint, format, narrow, stamp), lambda: _file(exhibit, format, narrow, stamp)
        )
    except drawing.DrawingError as error:
        raise Http404(str(error)) from error
    file_name = f"{file_stem(about, name, simulated)}.{format}"
    headers["Content-Disposition"] = content_disposition_header(isinstance(exhibit, Table), file_name) or ""
    headers["Content-Security-Policy"] = _PICTURE_POLICY
    return HttpResponse(content, _FORMATS[exhibit.kind][format], headers=headers)


def file_stem(about: str, name: str, simulated: bool) -> str:
    """Letters, digits and hyphens only, whatever users have called their stock."""
    stem = f"{slugify(about, allow_unicode=True)[-100:]}-{name}"
    return f"{stem}-simulated" if simulated and "simulated" not in stem else stem


def _fingerprint(exhibit: Chart | Table) -> str:
    return digest(exhibit.model_dump_json())


def _file(exhibit: Chart | Table, format: str, narrow: bool, stamp: str) -> bytes:
    if isinstance(exhibit, Chart):
        return drawing.render(exhibit, "png" if format == "png" else "svg", narrow=narrow, stamp=stamp)
    if format == "csv":
        return csv_bytes(exhibit.columns, exhibit.rows)
    return xlsx_bytes({stamp or exhibit.title: (exhibit.columns, exhibit.rows)})
