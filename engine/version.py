"""The release, which every result records. It changes whenever a result's bytes can."""

VERSION = "0.3.1"
