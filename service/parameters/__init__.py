"""How parameters are parsed, and the groups of them that several requests take."""
