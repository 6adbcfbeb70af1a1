"""`simulation`: synthetic years from a model fitted to the record."""
