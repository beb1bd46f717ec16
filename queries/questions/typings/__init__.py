"""List a term's typings, or give the principal one."""
