"""`storm-statistics`: how many storms a year brings, and how storms and weather windows follow one another."""
