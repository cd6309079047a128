"""Puts the questions of several programs to one run of `subsume check`."""

import json
import subprocess
import tempfile
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

# Far more than a question about such small types needs, if it ends.
FUEL = 2000
SECONDS = 120


class Program(NamedTuple):
    header: list[str]
    questions: Mapping[Hashable, str]

    def lines(self) -> list[str]:
        return self.header + [f"ask {q}" for q in self.questions.values()]


class Reply(NamedTuple):
    """`answer` is yes, no, unknown, a printed type, or the class of an error,
    whose message is then in `error`."""
    header: list[str]
    algorithm: str
    question: str
    answer: str
    error: str = ""


class Crash(Exception):
    pass


def ask(subsume: str, programs: Sequence[Program],
        algorithm: str = "") -> list[dict[Hashable, Reply]]:
    if not programs:
        return []
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{i}.sub" for i in range(len(programs))]
        for file, program in zip(files, programs):
            Path(folder, file).write_text("\n".join(program.lines()))
        options = ["--fuel", str(FUEL), "--verify"]
        options += ["--subtyping", algorithm] * bool(algorithm)
        try:
            done = subprocess.run(
                [subsume, "check", "--json", *options, *files], cwd=folder,
                timeout=SECONDS, capture_output=True, text=True)
            failure = f"status {done.returncode}: {done.stderr.strip()}" * (
                done.returncode not in (0, 1))
        except subprocess.TimeoutExpired:
            failure = "no answer in time"
    if failure:
        if len(programs) > 1:  # Find the one that is at fault.
            for program in programs:
                ask(subsume, [program], algorithm)
        raise Crash("\n".join([f"-- {' '.join(options)}: {failure}",
                               *programs[0].lines()]))

    replies = []
    for program, report in zip(programs, json.loads(done.stdout)["files"]):
        answers = {result["line"]: (result.get("answer")
                                    or result["lines"][0], "")
                   for result in report["results"]}
        errors = [(d["line"], (d["class"], d["message"]))
                  for d in report["diagnostics"] if d["severity"] == "error"]
        answers.update(errors)
        # A question that uses a rejected declaration is silent.
        silent = errors[0][1] if errors else ("none", "there is no answer")
        replies.append({
            key: Reply(program.header, algorithm, question,
                       *answers.get(line, silent))
            for line, (key, question) in enumerate(program.questions.items(),
                                                   len(program.header) + 1)})
    return replies
