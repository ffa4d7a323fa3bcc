"""Exact simulation. It shares no formula with the expected spectra, so each checks the other."""
