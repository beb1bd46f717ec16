"""How the oracle refuses evidence."""


class Rejected(AssertionError):
    """The evidence does not show what it claims."""


def require(condition, reason):
    if not condition:
        raise Rejected(reason)
