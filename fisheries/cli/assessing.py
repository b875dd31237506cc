"""Turns the arguments of `shoal assess` into a snapshot and a request."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from fisheries import packages
from fisheries.cli.reading import options_from_args, pairs, read_from_args
from fisheries.tables import merge, read_table
from plugins import registry
from plugins.findings import InputError
from plugins.language import _
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import Stock

Model = TypeVar("Model", bound=BaseModel)
# What a user types, for the fields that an error names.
_FLAGS = {"temperature_c": "--temperature", "catch_kg": "--catch-kg", "draws": "--draws", "seed": "--seed"}
_WARMEST_LIKELY_C = 45


def inputs(args: argparse.Namespace) -> tuple[Snapshot, Request]:
    """A data package brings its own stock and request, and the flags change only what they name."""
    others = [Path(name) for name in getattr(args, "with")]
    if packages.is_package(args.file):
        if others:
            raise InputError(_("A data package holds all of its data. Leave out --with."))
        snapshot, request = packages.read_package(args.file)
    else:
        snapshot, request = merge([read_from_args(path, args) for path in (args.file, *others)]), Request()
    snapshot = _with_tables(replace(snapshot, stock=_stock(snapshot.stock, args)), args)
    return snapshot, _request(request, args)


def _stock(stock: Stock, args: argparse.Namespace) -> Stock:
    if args.temperature is not None and args.temperature > _WARMEST_LIKELY_C:
        message = _("--temperature {degrees:g} is too hot for water in °C. Give it in °C.")
        raise InputError(message.format(degrees=args.temperature))
    fields = stock.model_dump() | _given(temperature_c=args.temperature, catch_kg=args.catch_kg)
    rules: dict[str, Any] = pairs(args.rule, "--rule minimum_length_cm=20")
    if "closed_months" in rules:
        rules["closed_months"] = rules["closed_months"].replace(",", " ").split()
    for flag, name, given in (
        ("--rule", "rules", rules),
        ("--reference", "reference_points", pairs(args.reference, "--reference fishing_target=f_01")),
    ):
        if unknown := given.keys() - fields[name].keys():
            message = _("{flag} has no {name!r}. It takes: {names}.")
            raise InputError(message.format(flag=flag, name=min(unknown), names=", ".join(fields[name])))
        fields[name] |= given
    return _validated(Stock, fields)


def _request(request: Request, args: argparse.Namespace) -> Request:
    fields = request.model_dump() | _given(method=args.method, draws=args.draws, seed=args.seed)
    fields["run"], fields["skip"] = (*request.run, *args.run), (*request.skip, *args.skip)
    for name, value in pairs(args.set, "--set elefan.seasonal=true").items():
        analysis, dot, option = name.partition(".")
        if not dot:
            message = _("--set {name} names no plugin. Write it as in --set elefan.seasonal=true.")
            raise InputError(message.format(name=name))
        fields["options"].setdefault(analysis, {})[option] = None if value.lower() in ("", "null") else value
    supplied = fields["supplied"]
    for name, value in pairs(args.fix, "--fix linf_cm=38.85").items():
        supplied[name] = {"value": _number(f"--fix {name}", value)}
    for flag, key, given in (
        ("--fix-sd", "log_sd", args.fix_sd),
        ("--fix-source", "source", args.fix_source),
    ):
        for name, value in pairs(given, f"{flag} m=…").items():
            if name not in supplied:
                message = _("{flag} {name} describes a value that is not supplied. Add --fix {name}=….")
                raise InputError(message.format(flag=flag, name=name))
            supplied[name][key] = value
    return _validated(Request, fields)


def _with_tables(snapshot: Snapshot, args: argparse.Namespace) -> Snapshot:
    specs = registry.load().tables
    options = options_from_args(args).model_copy(update={"sheet": None, "columns": {}})
    for name, file in pairs(args.table, "--table tags=returns.csv").items():
        if name not in specs:
            message = _("No analysis takes a table named {name!r}. They take: {names}.")
            raise InputError(message.format(name=name, names=", ".join(specs)))
        frame, findings = read_table(Path(file), Path(file).name, specs[name], options)
        tables = {**snapshot.tables, name: frame}
        snapshot = replace(snapshot, tables=tables, findings=(*snapshot.findings, *findings))
    return snapshot


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _number(flag: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        message = _("{name} cannot be {value!r}. Give a number with a decimal point and no unit.")
        raise InputError(message.format(name=flag, value=text)) from None


def _validated(model: type[Model], fields: dict[str, Any]) -> Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise InputError(registry.explain(error, names=_FLAGS)) from None
