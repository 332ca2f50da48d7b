"""The running service: windows, baselines and alerts."""
