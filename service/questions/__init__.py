"""The ways of putting an analysis to a record: a stored station, loose files, or a request in a JSON body."""
