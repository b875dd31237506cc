"""One module a subcommand, named for it (`import_` is `import`).

A module's docstring is its help. It has `configure(parser)` and `run(args) -> int`, and imports
anything heavy inside `run`, so that `shoal --help` stays quick.
"""
