"""Gives pages the marks that results have in every language: a decimal point, and commas between thousands.

Left to itself, Django would write 1,032 for a little over one, beside a result in which it is a thousand.
"""

import sys

DECIMAL_SEPARATOR = "."
THOUSAND_SEPARATOR = ","
NUMBER_GROUPING = 3


def format_module_path(locale: str) -> str:
    """Django's FORMAT_MODULE_PATH. It wants a module for each locale, and is given this one."""
    sys.modules[f"{__name__}.{locale}.formats"] = sys.modules[__name__]
    return __name__
