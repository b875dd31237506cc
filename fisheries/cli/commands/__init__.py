"""One module a subcommand, named for it (`import_` is `import`).

A module's docstring is its help. It has `configure(parser)` and `run(args) -> int`, and imports
anything heavy inside `run`, so that `shoal --help` stays quick.
"""


def paragraphs(docstring: str) -> list[str]:
    """A command's help as its catalogue holds it: one text a paragraph, each on one line."""
    return [" ".join(paragraph.split()) for paragraph in docstring.split("\n\n")]
