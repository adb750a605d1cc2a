"""The questions that list100 asks when it has no arguments. Scripts pipe in the answers, so their order is fixed."""

import os
import sys
from collections.abc import Iterator

from legacy_io.lis_file import VariableList
from legacy_io.problems import Place, error
from legacy_io.text import decode, normalise, strip_comment
from list100.arguments import parse_time
from list100.job import Job, Source, find_source
from list100.variables import report

_INPUT = "standard input"
_BANNER = """
           CENTURY List100
       Binary to Ascii Utility
               12/99
   Enter name of binary input file:"""


def ask() -> Job | None:
    """The listing that the user asks for, or None if the first answer is empty."""
    answers = _Answers()
    source = _ask_source(answers)
    if source is None:
        return None
    target = _ask_target(answers)
    start = _ask_time(answers, "\n   Enter starting time,")
    end = _ask_time(answers, "   Enter ending time,")
    print("\n   Enter variables\n   <return> to quit:")
    variables = VariableList(source.layout)
    while line := strip_comment(answers.next_line() or ""):
        report(variables.add(line), variables)
    if not variables.names:
        raise error(answers.place, "No output variables; no output file created")
    return Job(source, target, variables.names, start, end)


def _lines() -> Iterator[str]:
    """The lines of standard input as they arrive, in whichever encoding a shell or an editor gave them."""
    if sys.stdin is None:
        return
    if sys.stdin.isatty():
        yield from map(normalise, sys.stdin)
        return
    for data in sys.stdin.buffer:
        if b"\0" in data:  # UTF-16, in which a line does not end at a line-feed byte
            data += sys.stdin.buffer.read()
        yield from normalise(decode(data, _INPUT)[0]).removesuffix("\n").split("\n")


class _Answers:
    def __init__(self) -> None:
        self._lines = _lines()
        self.place = Place(_INPUT)

    def next_line(self) -> str | None:
        sys.stdout.flush()
        line = next(self._lines, None)
        if line is not None:
            self.place = Place(_INPUT, self.place.line + 1)
        return line

    def required(self, what: str) -> str:
        line = self.next_line()
        if line is None:
            raise error(self.place, f"the input ended before {what}; list100 --help shows the usage")
        return line.strip().strip("'\"")


def _ask_source(answers: _Answers) -> Source | None:
    print(_BANNER)
    missing = ""
    while answer := answers.required("the name of an existing binary file"):
        source = find_source(answer)
        if source.reader:
            return source
        missing = missing or source.name
        print(f"  Unknown file:{source.name}")
    if missing:
        raise error(Place(missing), f"Fatal Error opening binary file {missing}: it does not exist")
    return None


def _ask_target(answers: _Answers) -> str:
    while True:
        print("\n   Enter name of ASCII output file:")
        answer = answers.required("the name of the list file")
        if not answer:
            continue
        target = answer if answer[-4:-3] == "." else answer + ".lis"
        if not os.path.exists(target):
            return target
        print(f"\n  ASCII file {answer} exists.\n   Overwrite  (y/n)")
        if answers.required(f"leave to overwrite {target}").startswith(("y", "Y")):
            return target


def _ask_time(answers: _Answers, prompt: str) -> float | None:
    print(f"{prompt}\n   <return> for time file ends:")
    answer = strip_comment(answers.required("the times"))
    time = parse_time(answer.split()[0]) if answer else 0.0
    if time is None:
        raise error(answers.place, f"expected a time in years, or an empty line for no limit, but found '{answer}'")
    return time if time > 0 else None
