"""Denoising, modal identification, tracking and environmental compensation."""
