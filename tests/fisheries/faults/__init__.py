"""Real processes meet faults. They share the database of the test run, on SQLite or PostgreSQL."""
