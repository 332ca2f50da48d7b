"""The example platform and its simulated sea."""
