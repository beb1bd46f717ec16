"""Replaying scripts: what passes, what fails, and how it is reported."""

import json
from xml.etree import ElementTree

import pytest

GOOD = "Prose.\n\n> reduce I @ x\nx\nHead normal form after 1 interaction and 0 silent steps.\n"
BAD = GOOD.replace("1 interaction", "2 interactions")


def test_a_script_passes(run, write):
    result = run(write(GOOD))
    assert (result.status, result.text) == (0, "1 command in 1 file: 1 passed.\n")


def test_pasted_output_passes(run, write):
    pasted = GOOD.replace(" ", "\xa0").replace("\nx\n", "\n\x1b[1mx\x1b[0m \n")
    assert run(write(pasted)).status == 0


def test_every_mismatch_is_shown_with_its_line(run, write):
    path = write(BAD + "\n" + GOOD + "\n" + BAD)
    result = run("a.chk")
    assert result.status == 1
    assert "a.chk:3: failed" in result.text and "a.chk:15: failed" in result.text
    assert "- Head normal form after 2" in result.text
    assert "+ Head normal form after 1" in result.text
    assert path.read_text().count("2 interactions") == 2


def test_a_command_with_no_expected_output_must_print_nothing(run, write):
    assert run(write("> reduce x\n")).status == 1
    assert run(write("> Id = \\x. x\n")).status == 0


def test_a_variant_shows_only_the_answers_that_it_changes(run, write):
    write(GOOD + "> reduce x\nx\nHead normal form after 0 interactions and 0 silent steps.\n")
    result = run("a.chk", "--rules", "colourless")
    assert result.status == 1 and "1 passed, 1 failed" in result.text


def test_the_remark_on_shortcuts_is_checked_where_a_script_has_it(run, write):
    path = write("> variant colourless\n> reduce x\nShortcuts off: none\n")
    assert run(path).status == 1
    run(path, "--update")
    assert "Shortcuts off, as the rules" in path.read_text()


def test_rules_given_to_check_outlast_the_script_switching_variants(run, write):
    write("p(1).", "p.dl")
    write("> variant paper\n> reset\n> ?- p(1).\nYes.\n")
    assert run("a.chk", "--rules", "p.dl").status == 0


def test_each_file_has_its_own_session_and_folder(run, write):
    write("p(1).", "one/p.dl")
    write("p(2).", "two/p.dl")
    write("> load p.dl\n> ?- p(X).\nX = 1\n1 answer.\n", "one/a.chk")
    write("> load p.dl\n> ?- p(X).\nX = 2\n1 answer.\n", "two/a.chk")
    write(BAD, ".hidden/a.chk")
    write("No transcript.\n\n> A quotation.\n", "notes.md")
    assert run(".", "one").text == "4 commands in 2 files: 4 passed.\n"


def test_markdown_counts_only_chk_blocks_and_they_share_a_session(run, write):
    page = write(
        "> reduce quotation\n\n```chk\n> p(1).\n```\n\n"
        "````markdown\n```chk\n> reduce shown\n```\n````\n\n"
        "- In a list:\n\n  ~~~chk\n  > ?- p(1).\n  ~~~\nAfter.\n",
        "page.md",
    )
    before = page.read_text()
    assert run(page, "--update").text.endswith("2 commands in 1 file: 1 passed, 1 updated.\n")
    assert page.read_text() == before.replace("p(1).\n  ~~~", "p(1).\n  Yes.\n  ~~~")
    assert run(page).status == 0


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.chk", "Only prose.\n", "there is no command"),
        ("a.chk", "> % a comment\n>\n", "there is no command"),
        ("a.chk", "", "empty"),
        ("a.chk", GOOD + "\n>reduce x\n", "a.chk:7:1: a command's line must start"),
        ("a.chk", GOOD + "\n  > reduce x\n", "a.chk:7:1: a command's line must start"),
        ("a.md", "> reduce x\n", "there is no command"),
        ("a.md", "```chk\nreduce x\n```\n", "a.md:1:1: this chk block has no command"),
        ("a.md", "```chk\n> reduce x\n", "never closed"),
    ],
)
def test_a_script_that_would_check_nothing_is_an_error(run, write, name, text, cause):
    write(text, name)
    write(GOOD, "good.chk")
    result = run(name, "good.chk")
    assert result.status == 2 and cause in result.text and "1 passed" in result.text


def test_a_missing_path_and_a_folder_without_scripts_are_errors(run):
    assert run("nowhere").text == "error: nowhere: no such file or folder\n"
    assert run(".").status == 2


def test_output_does_not_depend_on_the_terminal(run, write, monkeypatch):
    path = write("> help reduce\n> reduce 1500 --strategy normal\n")
    monkeypatch.setenv("COLUMNS", "40")
    run(path, "--update")
    monkeypatch.setenv("COLUMNS", "200")
    assert run(path).status == 0
    assert "\n\n" not in path.read_text() and "characters" not in path.read_text()


def test_a_script_cannot_start_another_or_read_standard_input(run, write):
    path = write("> check .\n> repl\n> order -\n> save b.chk\n> quit\n> reduce x\n")
    run(path, "--update")
    assert path.read_text().count("error: ") == 4 and "Head normal form" in path.read_text()


def test_json_and_junit(run, write, tmp_path):
    write(GOOD + "\n" + BAD + "<&\x07\n")
    write("Prose.", "b.chk")
    data = json.loads(run(".", "--json", "--junit", "report.xml").text)
    assert not data["passed"]
    assert [(c["line"], c["status"]) for c in data["scripts"][0]["commands"]] == [
        (3, "passed"),
        (9, "failed"),
    ]
    report = ElementTree.parse(tmp_path / "report.xml").getroot()
    assert [report.get(total) for total in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert "+ Head normal form after 1" in report.find(".//failure").text


def test_junit_does_not_overwrite_a_script(run, write):
    path = write(GOOD)
    assert run("--junit", path, ".").status == 2 and path.read_text() == GOOD
