"""Results as tables. Nothing here draws."""
