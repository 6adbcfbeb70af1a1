"""The U-shaped oscillating water column, a converter built into a breakwater (Laface 2015, chapter 8)."""
