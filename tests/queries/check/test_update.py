"""--update changes expected output, and nothing else."""

import codecs
import os
from pathlib import Path

import pytest

from checkers.queries.session.interpreter import Interpreter

STALE = "Café.  \n\n> ?- 1 < 2.\nNo.\nStale.\n\n\tMore prose.\n> p(1).\nStale.\n> ?- p(1).\n"
FRESH = "Café.  \n\n> ?- 1 < 2.\nYes.\n\n\tMore prose.\n> p(1).\n> ?- p(1).\nYes.\n"


@pytest.mark.parametrize(
    ("mark", "encoding", "newline"),
    [
        (b"", "utf-8", "\n"),
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        (b"", "utf-16-be", "\n"),
        (b"", "cp1252", "\r"),
    ],
)
def test_the_file_is_saved_as_it_was(run, write, mark, encoding, newline):
    path = write(mark + STALE.replace("\n", newline).encode(encoding))
    assert run(path, "--update").status == 0
    assert path.read_bytes() == mark + FRESH.replace("\n", newline).encode(encoding)
    assert run(path).status == 0


def test_mixed_line_ends_and_a_missing_last_one_stay(run, write):
    path = write(b"One.\r\nTwo.\n\r\n> ?- 1 < 2.")
    run(path, "--update")
    assert path.read_bytes() == b"One.\r\nTwo.\n\r\n> ?- 1 < 2.\r\nYes."


def test_a_code_page_that_cannot_hold_the_output_gives_way_with_a_remark(run, write):
    path = write("Café.\n\n> reduce I\n".encode("cp1252"))
    assert "It is now UTF-8" in run(path, "--update").text
    assert path.read_text(encoding="utf-8").startswith("Café.\n\n> reduce I\nλx. x\n")


def test_permissions_and_links_stay(run, write, tmp_path):
    path = write(STALE, "real/a.chk")
    path.chmod(0o640)
    (link := tmp_path / "link.chk").symlink_to(path)
    run(link, "--update")
    assert link.is_symlink() and path.read_text() == FRESH
    assert path.stat().st_mode & 0o777 == 0o640 and list(path.parent.iterdir()) == [path]


def test_a_script_that_passes_is_not_written(run, write):
    path = write(FRESH)
    before = path.stat()
    run(path, "--update")
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_read_only_script_is_refused(run, write):
    (path := write(STALE)).chmod(0o444)
    result = run(path, "--update")
    assert result.status == 2 and "read-only" in result.text and path.read_text() == STALE


def test_a_failed_write_leaves_the_script_and_no_draft(run, write, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = write(STALE)
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in run(path, "--update").text
    assert path.read_text() == STALE and list(path.parent.iterdir()) == [path]


def during(monkeypatch, command, action):
    real = Interpreter._run

    def run(self, text, out, err):
        if text == command:
            action()
        return real(self, text, out, err)

    monkeypatch.setattr(Interpreter, "_run", run)


def test_an_interrupt_keeps_finished_files_and_leaves_the_rest(run, write, monkeypatch, tmp_path):
    def interrupt():
        raise KeyboardInterrupt

    first, second = write(STALE), write(STALE + "> reduce x\n", "b/b.chk")
    during(monkeypatch, "reduce x", interrupt)
    assert run(".", "--update", "--junit", "report.xml").status == 130
    assert (first.read_text(), second.read_text()) == (FRESH, STALE + "> reduce x\n")
    assert Path.cwd() == tmp_path and "interrupted" in (tmp_path / "report.xml").read_text()


def test_an_edit_made_meanwhile_is_not_overwritten(run, write, monkeypatch):
    path = write(STALE)
    during(monkeypatch, "p(1).", lambda: path.write_text("Edited.\n"))
    assert run(path, "--update").status == 2 and path.read_text() == "Edited.\n"


def test_a_time_out_is_neither_recorded_nor_passed(run, write):
    endless = "> n(0). n(X + 1) :- n(X).\n> query n(X) --timeout 0.2\n"
    path = write(endless + "Kept.\n\n" + STALE)
    assert run(path, "--update").status == 3
    assert path.read_text() == endless + "Kept.\n\n" + FRESH
    write(endless + "stopped at the time limit of 0.2 s; raise it with --timeout\n")
    assert run(path).status == 3


def test_an_answer_that_became_unknown_fails_and_is_not_recorded(run, write):
    path = write("> compare {2 2 2 I I} One\n")
    run(path, "--update")
    recorded = path.read_text()
    assert "imp fails" in recorded
    for options in ([], ["--update"]):
        result = run(path, "--fuel", "1", *options)
        assert result.status == 1 and "An answer became unknown" in result.text
        assert path.read_text() == recorded


def test_an_answer_that_became_an_error_is_not_recorded(run, write):
    path = write("> reduce (x\nx\n")
    assert run(path, "--update").status == 1 and path.read_text() == "> reduce (x\nx\n"


def test_a_new_unknown_or_error_is_recorded_with_a_remark(run, write):
    path = write("> reduce 2 2 I --fuel 1\n> reduce )\n")
    result = run(path, "--update")
    assert result.status == 0 and result.text.count("Note that the output recorded is") == 2
    assert run(path).status == 0


def test_output_that_looks_like_a_command_or_a_fence_stays_output(run, write):
    write("% > reduce x\n% ```\n.decl p(+nat)\n", "p.dl")
    page = write("```chk\n> load p.dl\n> help p\n> > reduce x\n```\n", "a.md")
    run(page, "--update")
    assert run(page).text == "3 commands in 1 file: 3 passed.\n"
