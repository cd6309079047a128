// Starts `subsume lsp`, which does all the work.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = vscode.workspace.getConfiguration("subsume").get("command");
  client = new LanguageClient(
    "subsume",
    "Subsume",
    { command, args: ["lsp"] },
    {
      documentSelector: [
        { language: "subsume", scheme: "file" },
        { language: "subsume", scheme: "untitled" },
      ],
    },
  );
  return client.start();
};

exports.deactivate = () => client?.stop();
