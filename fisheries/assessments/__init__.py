"""Stocks, their reference points, assessment versions and review."""
