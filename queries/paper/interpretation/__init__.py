"""A term's typings in the paper's system: those up to a size, and the principal one."""

from . import principal_text, text  # noqa: F401 (they register views)
