"""Controls. Each owns its ids and layout, reads what the user did, and shows a value."""
