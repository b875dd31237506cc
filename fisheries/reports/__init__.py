"""An assessment's result for people to read: in the terminal, as a one-page brief, and in full.

Nothing here touches the database. The site's pages are built from the same parts.
"""

from fisheries.reports.html import render_brief, render_report

__all__ = ["render_brief", "render_report"]
