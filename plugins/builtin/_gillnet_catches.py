"""The catches of several meshes: from their own table, or from the meshes recorded with the fish."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analyses.arrays import CannotEstimate, Floats
from plugins.builtin._classing import choose_edges, count_into
from plugins.context import Context
from plugins.findings import InputError
from plugins.language import _, gettext_noop
from plugins.tablespecs import Column, TableSpec

MESHES = TableSpec(
    "meshes",
    _("Gillnet catches by mesh"),
    (  # not translated
        Column("mesh_cm", gettext_noop("mesh size"), "length", ("mesh", "stretched mesh")),
        Column(
            "length_cm",
            gettext_noop("length"),
            "length",
            ("mid length", "midpoint", "length class", "fish length"),
        ),
        Column(
            "count", gettext_noop("number of fish"), "number", ("number", "catch", "fish", "frequency", "n")
        ),
        Column("effort", gettext_noop("effort"), "number", ("sets", "net nights", "net area"), False),
    ),
    _(
        "One row a mesh and length class, by its midpoint, from nets fished side by side. Where the meshes "
        "were not fished equally, give each one's whole effort on its rows."
    ),
)


@dataclass(frozen=True, eq=False)
class Nets:
    """`catches` has one row a length and one column a mesh. Both rise."""

    lengths_cm: Floats
    meshes_cm: Floats
    catches: Floats
    efforts: Floats


def meshed_fish(context: Context) -> pd.DataFrame:
    """The fish with a mesh size: those from gillnets, if any gear is known to be one."""
    fish = context.snapshot.fish
    meshed = fish[(fish["mesh_cm"] > 0) & (fish["count"] > 0)]
    return meshed[meshed["gillnet"]] if fish["gillnet"].any() else meshed


def read_nets(context: Context) -> Nets:
    table = context.snapshot.tables.get(MESHES.name)
    source = meshed_fish(context) if table is None else table[table["mesh_cm"] > 0]
    if source["mesh_cm"].nunique() < 2:
        raise CannotEstimate(
            "gillnet-one-mesh",
            "It needs the catches of two or more meshes, fished side by side. Record the mesh size with each "
            "fish, or give a table of mesh size, length and number of fish with --table {table}=FILE.",
            table=MESHES.name,
        )
    return _from_fish(source) if table is None else _from_table(source)


def _from_fish(fish: pd.DataFrame) -> Nets:
    edges, _findings = choose_edges(fish, None)
    meshes, mesh_of = np.unique(fish["mesh_cm"], return_inverse=True)
    return Nets(
        (edges[:-1] + edges[1:]) / 2, meshes, count_into(fish, mesh_of, edges).T, np.ones(meshes.size)
    )


def _from_table(table: pd.DataFrame) -> Nets:
    if (table["count"] < 0).any():
        raise InputError(
            _("The table “{table}” has a count below zero. Correct it.").format(table=MESHES.title)
        )
    sums = table.pivot_table("count", "length_cm", "mesh_cm", "sum", fill_value=0.0)
    efforts = table.reindex(columns=["mesh_cm", "effort"]).groupby("mesh_cm")["effort"].agg(["min", "max"])
    if efforts.isna().all(axis=None):
        efforts = efforts.fillna(1.0)
    if not ((efforts["min"] > 0) & (efforts["min"] == efforts["max"])).all():
        raise InputError(
            _(
                "In the table “{table}”, each mesh needs one effort above zero: its total. Give that on its "
                "rows, or leave the column out if the meshes were fished equally."
            ).format(table=MESHES.title)
        )
    lengths, meshes = (np.asarray(each, dtype=np.float64) for each in (sums.index, sums.columns))
    return Nets(lengths, meshes, sums.to_numpy(dtype=np.float64), efforts["max"].to_numpy())
