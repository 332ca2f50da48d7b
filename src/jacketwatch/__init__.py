"""Vibration monitoring and damage location for fixed offshore platforms."""

from importlib.metadata import version

__version__ = version("jacketwatch")
