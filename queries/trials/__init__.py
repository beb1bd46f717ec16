"""laws: trying each law on its instances, by increasing size."""

from .report import Example, LawReport, Laws
from .rounds import laws

__all__ = ["Example", "LawReport", "Laws", "laws"]
