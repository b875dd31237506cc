"""Checks the arithmetic of a published study."""
