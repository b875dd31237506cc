"""From grids to records: where the tables are, and what each column means."""
