"""The language server, against the protocol and against Neovim."""

import json
import shutil
import subprocess
import unittest
from typing import Any

from product import ROOT, SUBSUME, TIMEOUT, ProductTest

Message = dict[str, Any]

PROGRAM = """calculus iso\r
import "lib one.sub"\r
def wide = {name = "😀λ", x = origin.x}\r
print norm wide\r
"""
LIBRARY = """calculus iso
type Point = {x : Int}
def origin : Point = {x = 0}
def norm (p : Point) : Int = p.x
"""


def at(line: int, character: int) -> Message:
    return {"line": line, "character": character}


def frame(message: Message | bytes) -> bytes:
    if isinstance(message, dict):
        message = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(message), message)


class Protocol(ProductTest):
    def setUp(self) -> None:
        super().setUp()
        self.library = self.write("lib one.sub", LIBRARY).as_uri()
        self.uri = (self.folder / "main.sub").as_uri()

    def exchange(self, *messages: Message | bytes) -> tuple[int, list[Any]]:
        ran = subprocess.run([SUBSUME, "lsp"], capture_output=True,
                             input=b"".join(map(frame, messages)),
                             timeout=TIMEOUT)
        replies, rest = [], ran.stdout
        while rest:
            header, _, rest = rest.partition(b"\r\n\r\n")
            length = int(header.removeprefix(b"Content-Length: "))
            replies.append(json.loads(rest[:length]))
            rest = rest[length:]
        return ran.returncode, replies

    def session(self, *messages: Message) -> list[Any]:
        """The replies between those to `initialize` and to `shutdown`."""
        status, replies = self.exchange(
            {"id": 0, "method": "initialize", "params": {"capabilities": {
                "textDocument": {"documentSymbol": {
                    "hierarchicalDocumentSymbolSupport": True}}}}},
            *messages, {"id": 9, "method": "shutdown"}, {"method": "exit"})
        self.assertEqual(status, 0)
        return replies[1:-1]

    def opening(self, uri: str, text: str) -> Message:
        return {"method": "textDocument/didOpen", "params": {
            "textDocument": {"uri": uri, "version": 1, "text": text}}}

    def ask(self, method: str, text: str = PROGRAM, **params: Any) -> Any:
        return self.session(self.opening(self.uri, text), {
            "id": 1, "method": f"textDocument/{method}",
            "params": {"textDocument": {"uri": self.uri}, **params},
        })[-1]["result"]

    def diagnostics(self, *messages: Message) -> Any:
        return [reply["params"] for reply in self.session(*messages)
                if reply["params"]["uri"] == self.uri][-1]["diagnostics"]

    def test_hover_counts_utf16_units(self) -> None:
        hover = self.ask("hover", position=at(2, 30))
        self.assertEqual(hover["contents"]["value"], "origin : Point")
        self.assertEqual(hover["range"],
                         {"start": at(2, 30), "end": at(2, 36)})
        self.assertIsNone(self.ask("hover", position=at(2, 29)))
        self.assertIsNone(self.ask("hover", position=at(99, 99)))

    def test_hover_shows_stages(self) -> None:
        hover = self.ask("hover", "calculus sized\ndata Nat = Z | S Nat\n"
                         "def rec f (n : Nat^i) : Nat^i = n",
                         position=at(2, 8))
        self.assertEqual(hover["contents"]["value"], "f : Nat^i -> Nat^i")

    def test_definition_in_another_file(self) -> None:
        self.assertEqual(self.ask("definition", position=at(3, 7)), {
            "uri": self.library,
            "range": {"start": at(3, 4), "end": at(3, 8)}})

    def test_symbols(self) -> None:
        data, one = self.ask("documentSymbol",
                             "calculus cs data N = Z | S N def one = S Z")
        self.assertEqual([child["name"] for child in data["children"]],
                         ["Z", "S"])
        self.assertEqual(one["selectionRange"]["start"], at(0, 33))

    def test_inlay_hints_show_coercions(self) -> None:
        [hint] = self.ask("inlayHint",
                          range={"start": at(3, 0), "end": at(9, 0)})
        self.assertEqual((hint["position"], hint["label"]),
                         (at(3, 15), "<: Point"))

    def test_diagnostics_follow_the_text(self) -> None:
        broken = self.opening(self.uri, 'calculus iso\nprint "😀" ++ x')
        [error] = self.diagnostics(broken)
        self.assertEqual((error["code"], error["range"]["start"]),
                         ("scope", at(1, 14)))
        self.assertEqual([], self.diagnostics(broken, {
            "method": "textDocument/didChange", "params": {
                "textDocument": {"uri": self.uri, "version": 2},
                "contentChanges": [{"text": PROGRAM}]}}))

    def test_an_unsaved_import_is_used(self) -> None:
        [error] = self.diagnostics(
            self.opening(self.uri, PROGRAM),
            self.opening(self.library, LIBRARY + "def bad = missing"))
        self.assertEqual(error["range"]["start"], at(1, 0))
        self.assertEqual(error["relatedInformation"][0]["location"]["uri"],
                         self.library)

    def test_bad_messages_get_errors(self) -> None:
        status, replies = self.exchange(
            {"id": 1, "method": "shutdown"},
            {"id": 2, "method": "initialize", "params": {}}, b"{", b"[]",
            {"id": 3, "method": "textDocument/rename"},
            {"id": 4, "method": "textDocument/hover", "params": {}},
            {"method": "textDocument/didOpen"}, {"method": "$/unknown"},
            {"method": "exit"})
        self.assertEqual(
            [reply.get("error", {}).get("code") for reply in replies],
            [-32002, None, -32700, -32600, -32601, -32602])
        self.assertEqual(status, 1)


@unittest.skipUnless(shutil.which("nvim"), "Neovim is not installed")
class Neovim(ProductTest):
    def test_the_plugin_starts_the_server(self) -> None:
        self.write("lib one.sub", LIBRARY)
        self.write("main.sub", PROGRAM + "print missing\r\n")
        ran = self.execute(
            "nvim", "--headless", "--clean", "-n", "main.sub",
            "--cmd", "lua vim.opt.runtimepath:append(vim.env.PLUGIN)",
            "--cmd", "let g:subsume_command = $SUBSUME",
            "-c", "lua dofile(vim.env.SCRIPT)", "-c", "qall!",
            SUBSUME=SUBSUME, PLUGIN=str(ROOT / "editors/neovim"),
            SCRIPT=str(ROOT / "tests/driver/neovim.lua"),
            XDG_CACHE_HOME=str(self.folder), XDG_STATE_HOME=str(self.folder))
        self.assertEqual(ran.stdout.splitlines(), [
            "subsumeDeclaration", "scope 4 6", "```subsume", "origin : Point",
            "```", "mended"], ran.stderr)
