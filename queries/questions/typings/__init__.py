"""List a term's typings up to a size, or give the principal one."""

from . import picture, principal_picture, principal_text, text  # noqa: F401 (they register views)
