"""One folder for each command, under its name. The folder is all that a new command needs.

`__init__.py`  one line for `checkers --help`, and the import of `text`
`question.py`  the typed function and its result
`text.py`      the result as text and JSON
`picture.py`   the result as LaTeX, HTML or a graph, if it has a picture
`command.py`   its help, `add_arguments`, `run`, and any `FORMATS`
"""
