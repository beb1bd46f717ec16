"""laws: trying each law on its instances, by increasing size."""

from .report import Example, LawReport, Laws
from .question import laws

__all__ = ["Example", "LawReport", "Laws", "laws"]
