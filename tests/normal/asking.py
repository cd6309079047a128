"""Puts questions to `subsume check`, after some declarations."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

# Far more steps than a generated term needs, if it has a normal form.
FUEL = 20_000
# A file is not read beyond its hundredth error.
BATCH = 90
SECONDS = 300


class Answer(NamedTuple):
    """What was printed, or else the class and the message of the error."""
    text: str
    error: str = ""


@dataclass(frozen=True)
class Program:
    subsume: str
    calculus: str
    declarations: list[str]
    mode: str = ""

    def source(self, questions: list[str]) -> str:
        return "\n".join([f"calculus {self.calculus}", *self.declarations,
                          *(f"ask {question}" for question in questions)])

    def ask(self, questions: list[str]) -> list[Answer]:
        if len(questions) > BATCH:
            return self.ask(questions[:BATCH]) + self.ask(questions[BATCH:])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "questions.sub")
            path.write_text(self.source(questions), encoding="utf-8")
            done = subprocess.run(
                [self.subsume, "check", "--json", "--fuel", str(FUEL), path,
                 *["--coercions", self.mode] * bool(self.mode)],
                capture_output=True, encoding="utf-8", timeout=SECONDS)
        if done.returncode not in (0, 1):
            raise RuntimeError(f"status {done.returncode}: {done.stderr}\n"
                               + self.source(questions))
        report = json.loads(done.stdout)["files"][0]
        answers = {result["line"]: Answer(result.get("answer")
                                          or result["lines"][0])
                   for result in report["results"]}
        answers |= {error["line"]: Answer(error["message"], error["class"])
                    for error in report["diagnostics"]
                    if error["severity"] == "error"}
        first = self.source([]).count("\n") + 2
        # A question about a rejected declaration is dropped in silence.
        return [answers.get(first + i, Answer("no answer", "dropped"))
                for i in range(len(questions))]

    def normal(self, terms: list[str]) -> list[Answer]:
        return self.ask([f"normal {term}" for term in terms])
