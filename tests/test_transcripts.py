"""The transcripts in the README, the docs and the examples are what the product prints."""

from pathlib import Path

import pytest

from checkers.kb.program.library import variants
from checkers.queries import check
from checkers.queries.questions.check.question import scripts_under

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
SCRIPTS = scripts_under([ROOT / "docs", ROOT / "examples"])
if "```chk" in README.read_text(encoding="utf-8"):
    SCRIPTS.append(README)


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: str(path.relative_to(ROOT)))
def test_transcript(path):
    result = check(path, strict=True)
    assert result.passed, result.to_text()


def test_every_variant_has_a_script_that_uses_it():
    scripts = {path.stem: path for path in (ROOT / "examples" / "variants").glob("*.chk")}
    assert sorted(scripts) == variants()
    for name, path in scripts.items():
        assert f"> variant {name}\n" in path.read_text(encoding="utf-8")
