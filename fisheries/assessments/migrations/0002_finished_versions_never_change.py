"""Triggers by which the database itself refuses to change a finished version.

SQLite drops a table's triggers when a migration rebuilds it. Such a migration must create them again.
"""

from typing import Any

from django.db import migrations

REFUSAL = "A finished assessment never changes. Run a new version."
FIXED = """stock_id version period_start period_end note created_by_id created_at rerun_of_id snapshot_hash
request plugin_versions simulated started_at finished_at error fish samples overfishing p_overfishing
overfished p_overfished overfished_basis point_values_only fishing_ratio stock_ratio headline warnings"""
UNFINISHED = "('queued', 'running')"


def create(apps: Any, editor: Any) -> None:
    sqlite = editor.connection.vendor == "sqlite"
    differs = "IS NOT" if sqlite else "IS DISTINCT FROM"
    changed = " OR ".join(f'OLD."{column}" {differs} NEW."{column}"' for column in FIXED.split())
    conditions = {
        "assessment": f"OLD.state NOT IN {UNFINISHED} AND (NEW.state IN {UNFINISHED} OR {changed})",
        "document": "TRUE",
    }
    if not sqlite:
        editor.execute(
            "CREATE OR REPLACE FUNCTION assessments_refuse() RETURNS trigger LANGUAGE plpgsql AS "
            f"$$ BEGIN RAISE EXCEPTION '{REFUSAL}' USING ERRCODE = 'integrity_constraint_violation'; END $$"
        )
    refuse = (
        f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END" if sqlite else "EXECUTE FUNCTION assessments_refuse()"
    )
    for table, condition in conditions.items():
        editor.execute(
            f"CREATE TRIGGER {table}_never_changes BEFORE UPDATE ON assessments_{table} "
            f"FOR EACH ROW WHEN ({condition}) {refuse}"
        )


def drop(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "sqlite":
        for table in ("assessment", "document"):
            editor.execute(f"DROP TRIGGER IF EXISTS {table}_never_changes")
    else:
        editor.execute("DROP FUNCTION IF EXISTS assessments_refuse() CASCADE")


class Migration(migrations.Migration):
    dependencies = [("assessments", "0001_initial")]
    operations = [migrations.RunPython(create, drop)]
