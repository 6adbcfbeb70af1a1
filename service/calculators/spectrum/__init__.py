"""`spectrum`: standard spectra and their sums, with moments, periods and bandwidth."""
