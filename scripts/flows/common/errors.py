"""The two ways in which a flow stops without a verdict."""


class CannotRun(Exception):
    """Bad input, or a missing tool. The text names the file and the cause."""


class Unsupported(Exception):
    """Valid input that cannot be turned into a circuit faithfully, so nothing is proved."""
