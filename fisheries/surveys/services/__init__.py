"""The rules for writing and reading survey data. Pages, the admin, the API and the command all call these."""
