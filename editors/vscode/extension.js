// Starts `stk --lsp`. Everything but the highlighting comes from there.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @param {vscode.FileSystemWatcher} watcher */
async function start(watcher) {
  const command = vscode.workspace.getConfiguration("stk").get("path") || "stk";
  // Other schemes, such as `git:`, show old versions, whose imports cannot be found.
  const documentSelector = ["file", "untitled"].map((scheme) => ({ language: "stk", scheme }));
  const options = { documentSelector, synchronize: { fileEvents: watcher } };
  client = new LanguageClient("stk", { command, args: ["--lsp"] }, options);
  await client.start().catch(() => offerSettings(command));
}

/** @param {string} command */
function offerSettings(command) {
  const message = `Could not start \`${command} --lsp\`. Install stk, or set stk.path to its command.`;
  // Not awaited, since the user may never answer.
  vscode.window.showErrorMessage(message, "Open settings").then((choice) => {
    if (choice) vscode.commands.executeCommand("workbench.action.openSettings", "stk.path");
  });
}

async function stop() {
  // Stopping one that never started is an error, and leaves nothing to do.
  await client?.dispose().catch(() => {});
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  // An imported file may change outside the editor.
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{stk,rhai}");
  let started = start(watcher);
  const restart = vscode.workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration("stk.path")) started = started.then(stop).then(() => start(watcher));
  });
  context.subscriptions.push(watcher, restart);
}

module.exports = { activate, deactivate: stop };
