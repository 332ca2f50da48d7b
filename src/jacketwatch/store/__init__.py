"""Durable storage of waveforms, results and alerts."""
