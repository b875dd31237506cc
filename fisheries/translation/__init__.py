"""The choice of language, and the making of its catalogue (docs/translating.md)."""
