"""What is raised where there is no verdict. A verdict, even `fail` or `error`, comes as a report."""


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error, ValueError):
    """A bad option, or input that cannot be read. The message names the place, the cause and the remedy."""


class ProgramError(Error, RuntimeError):
    """The program is missing, or it ended without a report."""
