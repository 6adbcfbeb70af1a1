"""`spectra`: climatic spectra by class of height (Lopatoukhin et al. 2000, chapter 11)."""
