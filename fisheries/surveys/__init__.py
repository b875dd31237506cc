"""Species, gears, sites, surveys, specimens and landings: entry, import and quality checks."""
