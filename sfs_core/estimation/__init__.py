"""p0 and w from the spectra of whole clones."""
