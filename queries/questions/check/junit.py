"""A check as JUnit XML: a suite for each script, and a case for each command."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from .outcomes import Checked, Script
from .text import difference

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit(result: Checked) -> bytes:
    root = Element("testsuites", name="checkers")
    root.extend([_suite(script) for script in result.scripts])
    if result.stopped:
        root.append(_suite(Script("checkers check", error="interrupted")))
    _count(root)
    indent(root)
    text = _NOT_XML.sub("\ufffd", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()


def _suite(script: Script) -> Element:
    suite = Element("testsuite", name=script.path)
    place = {"classname": script.path, "file": script.path}
    for command in script.commands:
        name = f"line {command.line}: {' '.join(command.command.split())}"
        case = SubElement(suite, "testcase", place, name=name, line=str(command.line))
        if tag := {"failed": "failure", "stopped": "error"}.get(command.status):
            problem = SubElement(case, tag, message=command.remark or "The output differs.")
            problem.text = "\n".join(difference(command))
    if script.error:
        case = SubElement(suite, "testcase", place, name="the file")
        SubElement(case, "error", message=script.error.partition("\n")[0]).text = script.error
    _count(suite)
    return suite


def _count(element: Element) -> None:
    for total, tag in {"tests": "testcase", "failures": "failure", "errors": "error"}.items():
        element.set(total, str(len(list(element.iter(tag)))))
