"""Users' files as plain data. A reader goes by content, and gives data or a `DataError`."""
