"""The calculus itself, as .dl files. This module only says where they are."""

from pathlib import Path

FOLDER = Path(__file__).parent
