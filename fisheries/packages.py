"""An assessment as a Frictionless data package, from which `shoal assess` gives the same numbers.

The tables are plain CSV. The descriptor's `shoal` property holds the stock, the request and the
snapshot's hash. No database is needed.
"""

import csv
import datetime as dt
import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from fisheries.tables.limits import check_file_size, check_unpacked_size
from fisheries.tables.writing import csv_bytes
from plugins import registry, snapshot
from plugins.findings import Finding, InputError
from plugins.language import _
from plugins.request import Request
from plugins.snapshot import Snapshot

SCHEMA = "shoal.package/1"
DESCRIPTOR = "datapackage.json"
_TABLE_PREFIX = "table-"
_ESTIMATE_FIELDS = {
    "value": "number",
    "low": "number",
    "high": "number",
    "unit": "string",
    "source": "string",
}
_DESCRIPTIONS = {
    "fish": _(
        "Measured fish. Like fish share a row, with their count. length_cm is a class's midpoint "
        "where class_width_cm is not 0."
    ),
    "landings": _("Landings and effort. Month 0 is the whole year."),
    "estimates": _("The estimates, with 95% intervals."),
}
_BOOLEANS = {"true": True, "false": False}
_PARSERS: dict[str, Any] = {
    "string": lambda cell: cell.removeprefix("'"),
    "boolean": lambda cell: _BOOLEANS[cell.lower()],
    "integer": int,
    "number": float,
    "date": lambda cell: dt.date.fromisoformat(cell).isoformat(),
}


def write_package(
    target: Path | IO[bytes],
    data: Snapshot,
    request: Request,
    result: Mapping[str, Any] | None = None,
    *,
    title: str = "",
) -> None:
    """Write a ZIP file. `result` is the assessment's JSON, to compare a later run with."""
    stored = data.to_json()
    frames = {"fish": stored["fish"], "landings": stored["landings"]}
    frames |= {_TABLE_PREFIX + name: frame for name, frame in stored["tables"].items()}
    files = [_frame_resource(name, frame) for name, frame in frames.items()]
    if result:
        rows = [[name, *map(one.get, _ESTIMATE_FIELDS)] for name, one in result["estimates"].items()]
        files.append(_table_resource("estimates", {"name": "string", **_ESTIMATE_FIELDS}, rows))
        files.append(_resource("assessment", "json", json.dumps(result, indent=1).encode()))
    title = title or data.stock.name or _("Assessment")
    descriptor = {
        "name": "shoal-assessment",
        "title": _("{title} (simulated)").format(title=title) if data.stock.simulated else title,
        "description": _("To compute the assessment again, run `shoal assess` on this package."),
        "resources": [resource for resource, _content in files],
        "shoal": {
            "schema": SCHEMA,
            "stock": stored["stock"],
            "request": request.model_dump(mode="json"),
            "findings": stored["findings"],
            "snapshot_hash": data.digest,
            "plugins": result["plugins"] if result else {},
        },
    }
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(DESCRIPTOR, json.dumps(descriptor, indent=1))
        for resource, content in files:
            archive.writestr(resource["path"], content)


def is_package(path: Path) -> bool:
    """Whether this is a descriptor, or a folder or ZIP file with one at its top."""
    try:
        if path.is_dir():
            return (path / DESCRIPTOR).is_file()
        if path.name == DESCRIPTOR or not path.is_file():
            return path.is_file()
        with zipfile.ZipFile(path) as archive:
            return DESCRIPTOR in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def read_package(path: Path) -> tuple[Snapshot, Request]:
    """Raises InputError for a package that Shoal did not write, or that is damaged."""
    try:
        descriptor = json.loads(_member(path, DESCRIPTOR))
        own = descriptor.get("shoal")
        if not own:
            message = _("{path} is a data package, but not one of Shoal's. Assess its CSV file instead.")
            raise InputError(message.format(path=path))
        if own["schema"] != SCHEMA:
            message = _("{path} is {found!r}, and this release reads {known!r}. Upgrade Shoal.")
            raise InputError(message.format(path=path, found=own["schema"], known=SCHEMA))
        data = _read_snapshot(path, descriptor)
        return replace(data, findings=(*data.findings, *_differences(data, own))), Request(**own["request"])
    except InputError:
        raise
    except (
        *(OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, csv.Error),
        *(ArithmeticError, AttributeError, LookupError, TypeError, ValueError),
    ) as error:
        cause = str(error).partition("\n")[0]
        if isinstance(error, KeyError):
            cause = _("it lacks {name}").format(name=error)
        message = _("The data package {path} is damaged ({cause}). Export it again.")
        raise InputError(message.format(path=path, cause=cause)) from None


def _resource(name: str, form: str, content: bytes, **more: Any) -> tuple[dict[str, Any], bytes]:
    described = {"name": name.lower(), "path": f"{name}.{form}", "format": form, "encoding": "utf-8"}
    checks = {"bytes": len(content), "hash": f"sha256:{hashlib.sha256(content).hexdigest()}"}
    return described | checks | more, content


def _table_resource(name: str, types: Mapping[str, str], rows: Any) -> tuple[dict[str, Any], bytes]:
    # The writer puts ' before a would-be formula. Doubling a text's own ' lets one always be taken off.
    quoted = ([f"'{cell}" if str(cell).startswith("'") else cell for cell in row] for row in rows)
    return _resource(
        name,
        "csv",
        csv_bytes(list(types), quoted, bom=False),
        profile="tabular-data-resource",
        description=_DESCRIPTIONS.get(name, _("A table that an analysis asked for, in cm, g and kg.")),
        dialect={"delimiter": ",", "skipInitialSpace": False},
        schema={"fields": [{"name": field, "type": kind} for field, kind in types.items()]},
    )


def _frame_resource(name: str, frame: Mapping[str, Any]) -> tuple[dict[str, Any], bytes]:
    defaults = {"fish": snapshot.FISH_COLUMNS, "landings": snapshot.LANDING_COLUMNS}.get(name, {})
    plain = {bool: "boolean", int: "integer"}
    types = {
        field: plain.get(type(defaults.get(field)), "string") if column["kind"] == "plain" else column["kind"]
        for field, column in frame.items()
    }
    return _table_resource(name, types, zip(*(column["values"] for column in frame.values()), strict=True))


def _member(package: Path, name: str) -> bytes:
    if Path(name).name != name:
        raise ValueError(_("{file} lies outside it").format(file=name))
    if package.is_dir() or package.name == DESCRIPTOR:
        file = (package if package.is_dir() else package.parent) / name
        check_file_size(file.stat().st_size)
        return file.read_bytes()
    with zipfile.ZipFile(package) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        if name not in archive.namelist():
            raise KeyError(name)
        return archive.read(name)


def _read_snapshot(package: Path, descriptor: Mapping[str, Any]) -> Snapshot:
    listed = {resource["path"].removesuffix(".csv"): resource for resource in descriptor["resources"]}
    return Snapshot.from_json(
        {
            "schema": snapshot.SCHEMA,
            **{key: descriptor["shoal"][key] for key in ("stock", "findings")},
            **{name: _read_frame(package, listed[name]) for name in ("fish", "landings")},
            "tables": {
                name.removeprefix(_TABLE_PREFIX): _read_frame(package, resource)
                for name, resource in listed.items()
                if name.startswith(_TABLE_PREFIX)
            },
        }
    )


def _read_frame(package: Path, resource: Mapping[str, Any]) -> dict[str, Any]:
    """A table in the form that a snapshot stores."""
    name, types = resource["path"], {field["name"]: field["type"] for field in resource["schema"]["fields"]}
    lines = csv.reader(io.StringIO(_member(package, name).decode("utf-8-sig"), newline=""))
    if next(lines, None) != list(types):
        cause = _("the columns of {file} are not those that {descriptor} lists")
        raise ValueError(cause.format(file=name, descriptor=DESCRIPTOR))
    columns: list[list[Any]] = [[] for _field in types]
    for row in lines:
        try:
            for values, kind, cell in zip(columns, types.values(), row, strict=True):
                values.append(_PARSERS[kind](cell) if cell else None)
        except (ValueError, KeyError):
            cause = _("line {line} of {file} cannot be read")
            raise ValueError(cause.format(line=lines.line_num, file=name)) from None
    return {
        field: {"kind": kind if kind in ("date", "number") else "plain", "values": values}
        for (field, kind), values in zip(types.items(), columns, strict=True)
    }


def _differences(data: Snapshot, own: Mapping[str, Any]) -> Iterator[Finding]:
    """What would keep a new run from giving the package's numbers."""
    if data.digest != own["snapshot_hash"]:
        message = _("The package's data has changed since it was exported, so the numbers may differ.")
        yield Finding("package-changed", "warning", message)
    installed = {name: analysis.version for name, analysis in registry.load().analyses.items()}
    others = [
        f"{name} {version}" for name, version in own["plugins"].items() if installed.get(name) != version
    ]
    if others:
        message = _("The package was made with {plugins}, not installed here. The numbers may differ.")
        yield Finding("package-plugins-differ", "warning", message.format(plugins=", ".join(others)))
