"""Screening, diagnosis, detectability and sensor placement."""
