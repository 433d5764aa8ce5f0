// The VS Code extension: it starts `evaltui lsp` and `evaltui dap`, and lets F5 debug a file with no launch.json.

import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node.js';
import { LANGUAGE_NAMES, languageOfPath } from '../../engine/source/languages.ts';

const NAME = 'evaltui';

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const watcher = vscode.workspace.createFileSystemWatcher('**/*.{eval,scm,ss,sld,hml}');
  const outputChannel = vscode.window.createOutputChannel(NAME);
  const restart = async (): Promise<void> => {
    await deactivate();
    const { command, args, env } = invocation(context, 'lsp');
    client = new LanguageClient(
      NAME,
      NAME,
      { command, args, options: { env: { ...process.env, ...env } } },
      {
        documentSelector: LANGUAGE_NAMES.flatMap((language) =>
          ['file', 'untitled'].map((scheme) => ({ language, scheme })),
        ),
        initializationOptions: { includePaths: includePaths() },
        synchronize: { fileEvents: watcher },
        outputChannel,
      },
    );
    // The client tells the user itself, and the debugger may still work.
    await client.start().catch(() => undefined);
  };
  context.subscriptions.push(
    watcher,
    outputChannel,
    vscode.debug.registerDebugAdapterDescriptorFactory(NAME, {
      createDebugAdapterDescriptor() {
        const { command, args, env } = invocation(context, 'dap');
        return new vscode.DebugAdapterExecutable(command, args, { env });
      },
    }),
    vscode.debug.registerDebugConfigurationProvider(NAME, { resolveDebugConfiguration: completed }),
    ...keepFocusInConsole(),
    vscode.commands.registerCommand(`${NAME}.debugFile`, (file?: vscode.Uri) => launch(file, false)),
    vscode.commands.registerCommand(`${NAME}.runFile`, (file?: vscode.Uri) => launch(file, true)),
    vscode.commands.registerCommand(`${NAME}.restartServer`, restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(NAME) && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
  client = undefined;
}

function includePaths(): string[] {
  return vscode.workspace.getConfiguration(NAME).get('includePaths', []);
}

/** Unless the user names another, it is the extension's own copy, on the editor's own Node. */
function invocation(
  context: vscode.ExtensionContext,
  subcommand: string,
): { command: string; args: string[]; env: Record<string, string> } {
  const command = vscode.workspace.getConfiguration(NAME).get('command', '');
  if (command !== '') return { command, args: [subcommand], env: {} };
  const args = [context.asAbsolutePath('dist/evaltui.js'), subcommand];
  return { command: process.execPath, args, env: { ELECTRON_RUN_AS_NODE: '1' } };
}

/** With no launch.json, VS Code passes an empty configuration. */
async function completed(
  folder: vscode.WorkspaceFolder | undefined,
  given: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration | undefined> {
  const configuration = { includePaths: includePaths(), ...given } as vscode.DebugConfiguration;
  const document = vscode.window.activeTextEditor?.document;
  if (given.program === undefined) {
    const language = LANGUAGE_NAMES.find((name) => name === document?.languageId);
    if (document === undefined || document.isUntitled || language === undefined) {
      vscode.window.showErrorMessage('To debug, open a saved Eval, Scheme or Hemlock file.');
      return undefined;
    }
    Object.assign(configuration, { type: NAME, request: 'launch', program: document.fileName });
    configuration.name ??= 'This file';
    if (languageOfPath(document.fileName) === undefined) configuration.language ??= language;
  }
  configuration.cwd ??= folder?.uri.fsPath ?? dirname(configuration.program);
  return configuration;
}

/** VS Code gives the source the focus at each stop, where the command after a `pick` would be typed into the file. */
function keepFocusInConsole(): vscode.Disposable[] {
  let wasTyped = false;
  const tracker: vscode.DebugAdapterTracker = {
    onDidSendMessage({ event }: { event?: string }) {
      // The adapter sends this only for a motion that was typed.
      if (event === 'continued' || event === 'terminated') wasTyped = event === 'continued';
    },
  };
  return [
    vscode.debug.registerDebugAdapterTrackerFactory(NAME, { createDebugAdapterTracker: () => tracker }),
    vscode.debug.onDidChangeActiveStackItem((item) => {
      if (!wasTyped || item === undefined || !('frameId' in item)) return;
      wasTyped = false;
      vscode.commands.executeCommand('workbench.debug.action.focusRepl');
    }),
  ];
}

function launch(file: vscode.Uri | undefined, noDebug: boolean): Thenable<boolean> {
  const uri = file ?? vscode.window.activeTextEditor?.document.uri;
  const configuration = { type: NAME, request: 'launch', name: 'This file', program: file?.fsPath };
  return vscode.debug.startDebugging(uri && vscode.workspace.getWorkspaceFolder(uri), configuration, { noDebug });
}
