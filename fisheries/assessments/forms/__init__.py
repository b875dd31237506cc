"""Forms for stocks, runs, review and published estimates."""
