import re
from pathlib import Path

from fisheries.tables import ROLES, ReadOptions, limits
from fisheries.tables.aside import CAUSES
from fisheries.tables.describing import LAYOUTS

ROOT = Path(__file__).parents[3]
PAGE = (ROOT / "docs" / "files.md").read_text(encoding="utf-8")


def test_every_finding_role_and_layout_is_on_the_page():
    source = "".join(
        path.read_text(encoding="utf-8") for path in (ROOT / "fisheries" / "tables").rglob("*.py")
    )
    codes = re.findall(r'(?:\.note|\.warn|\bsay)\)?\(\s*"([a-z-]+)"', source)
    assert len(codes) > 30
    assert [name for name in (*codes, *CAUSES, *ROLES, *LAYOUTS) if f"`{name}`" not in PAGE] == []


def test_every_option_is_on_the_page():
    flags = ["--" + name.replace("columns", "column").replace("_", "-") for name in ReadOptions.model_fields]
    assert [flag for flag in flags if flag not in PAGE] == []


def test_the_limits_on_the_page_are_the_real_ones():
    counts = (limits.MAX_ROWS, limits.MAX_COLUMNS, limits.MAX_CELLS, limits.MAX_SHEETS, limits.MAX_SET_ASIDE)
    sizes = (limits.MAX_FILE_BYTES, limits.MAX_UNPACKED_BYTES)
    stated = [*(f"| {count:,} |" for count in counts), *(f"| {size // 1024**2:,} MB |" for size in sizes)]
    assert [text for text in stated if text not in PAGE] == []
