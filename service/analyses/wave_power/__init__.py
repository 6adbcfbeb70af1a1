"""`wave-power`: the resource, by month, year, sector and sea state."""
