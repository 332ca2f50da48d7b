"""The platform file and its finite-element model."""
