"""`u-owc`: what one cell of a U-OWC breakwater takes from a sea state (Laface 2015, chapter 8)."""
