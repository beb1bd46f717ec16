"""List a term's typings up to a size, or give the principal one."""

from . import picture, principal_picture  # noqa: F401 (they register views)
