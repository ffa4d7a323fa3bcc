"""The model fitted to what a reader gave, saying only what such data can tell."""
