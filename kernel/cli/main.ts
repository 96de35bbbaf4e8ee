import { Command } from 'commander';
import { maskAddresses } from '../diagnostics/secrets.js';
import { BUILD } from '../installation.js';
import { addCheck } from './check.js';
import { addDump } from './dump.js';
import { addExplain } from './explain.js';
import { addExtensionCommands } from './extension-commands.js';
import { addGraph } from './graph.js';
import { addInit } from './init.js';
import { printFailure } from './output.js';
import { addStart } from './start.js';
import { addTypes } from './types.js';

export async function main(args: readonly string[]): Promise<never> {
  // A reader such as `head` may stop listening.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const program = new Command('mortise')
    .description("A plugin kernel that reads the eXo Platform's configuration.xml.")
    .version(BUILD.version)
    .configureOutput({ outputError: (text, write) => write(maskAddresses(text)) })
    .showHelpAfterError('Run mortise --help for the commands and options.');
  for (const add of [addStart, addCheck, addExplain, addGraph, addTypes, addInit, addDump]) add(program);

  try {
    if (!program.commands.some((command) => command.name() === args[0])) await addExtensionCommands(program, args);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    printFailure(error, args.includes('--stack'));
    process.exitCode = 1;
  }
  // An extension's code may have left a timer, so the process is ended, but not before its output is out.
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))),
  );
  process.exit();
}
