"""A folder includes only what it links, and links only what it needs."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from layers import LLVM, LinkGraph

ROOT = Path(__file__).resolve().parents[2]


class Layers(unittest.TestCase):
    graph = LinkGraph(Path(os.environ["BUILD"]))

    def test_includes_follow_links(self) -> None:
        tops = {Path(target.folder).parts[0]
                for target in self.graph.targets.values()}
        sources = [path for top in tops for path in (ROOT / top).rglob("*")
                   if path.suffix in (".h", ".cpp")]
        self.assertGreater(len(sources), 500)
        self.assertEqual([], [
            breach for path in sources for breach in self.graph.breaches(
                path.relative_to(ROOT), path.read_text(encoding="utf-8"))])

    def test_a_planted_include_is_found(self) -> None:
        for path, header in [
                ("ir/core/Types.h", '"frontend/Parser.h"'),
                ("ir/verify/Judge.h", '"frontend/Construct.h"'),
                ("typecheck/Checker.cpp", '"runtime/Value.h"'),
                ("typecheck/equi/Equi.cpp", '"typecheck/iso/Quick.h"'),
                ("typecheck/shared/Scope.h", '"typecheck/Checker.h"'),
                ("driver/commands/Check.cpp", '"backend/Backend.h"'),
                ("driver/native/Native.cpp", "<llvm/IR/Module.h>"),
                ("support/Arena.h", '"support/../frontend/Token.h"')]:
            with self.subTest(path=path):
                planted = f"#include {header}\n"
                self.assertEqual(
                    1, len([*self.graph.breaches(Path(path), planted)]))

    def test_what_is_not_linked(self) -> None:
        for name, unwanted in [
                ("core", "frontend"), ("verify", "frontend shared"),
                ("typecheck", "runtime interpret code"),
                ("interpret", "runtime lower code"), ("runtime", "support"),
                ("repl", "runtime backend"), ("lsp", "runtime backend")]:
            linked = self.graph.reached(f"subsume_{name}", privately=True)
            for other in unwanted.split():
                self.assertIn(f"subsume_{other}", self.graph.targets)
                self.assertNotIn(f"subsume_{other}", linked, name)


class WithoutLlvm(unittest.TestCase):
    def subsume(self, *words: str, text: str = "calculus equi\nprint 6 * 7"
                ) -> subprocess.CompletedProcess[str]:
        return subprocess.run([os.environ["SUBSUME"], *words], input=text,
                              text=True, capture_output=True)

    def test_it_is_configured_with_no_llvm(self) -> None:
        with tempfile.TemporaryDirectory() as build:
            subprocess.run(
                [os.environ["CMAKE"], "-S", ROOT, "-B", build, "-G", "Ninja",
                 "-DSUBSUME_NATIVE=OFF",
                 "-DCMAKE_DISABLE_FIND_PACKAGE_LLVM=ON"],
                check=True, capture_output=True)
            linked = LinkGraph(Path(build)).reached("subsume", privately=True)
        self.assertIn("subsume_absent_backend", linked)
        self.assertFalse({LLVM, "subsume_runtime"} & linked)

    def test_it_checks_and_interprets(self) -> None:
        interpreted = self.subsume("run", "--interpret", "-")
        self.assertEqual("42\n", interpreted.stdout)
        self.assertEqual("42 : Int\n", self.subsume("repl", text="42").stdout)
        self.assertIn("entry main", self.subsume("emit", "ir", "-").stdout)
        self.assertIn("Int <: Top", self.subsume(
            "check", "--explain", "-",
            text="calculus equi\ncheck Int <: Top").stdout)

    def test_a_native_command_says_what_is_missing(self) -> None:
        for command in ["run", "build", "bench", "emit llvm", "emit asm"]:
            with self.subTest(command=command):
                done = self.subsume(*command.split(), "-")
                self.assertEqual((2, ""), (done.returncode, done.stdout))
                self.assertIn("built without LLVM", done.stderr)
