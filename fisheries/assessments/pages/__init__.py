"""The pages that show results: the dashboard, a stock, a version, what-if, reports and downloads."""
