"""The web side of SFS Explorer: pages, controls, charts, links, the cache and the HTTP API."""
