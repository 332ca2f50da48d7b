"""The error that users are meant to read."""


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place in it and the cause."""
