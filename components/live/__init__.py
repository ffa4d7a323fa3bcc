"""How a page keeps up with its user. assets/live.js is the browser's half.

The link's query is the whole state. The browser sends it with the user's edits, and gets back the
new query and the properties to show. docs/architecture.md explains the three lanes.
"""
