"""Hook specs, the pipeline, and the built-in analyses. See docs/plugins.md."""
