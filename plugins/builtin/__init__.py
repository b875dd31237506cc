"""The built-in analyses. Each public module here is a plugin, found like any outside one."""
