import { Command, CommanderError, Option } from 'commander';
import { errorCode, errorMessage, InputError } from '../base/problems.js';
import { count } from '../base/wording.js';
import { VERSION } from '../host/package.js';
import { addAdjustments } from './adjustments.js';
import { addApprove } from './approve.js';
import { guardArguments } from './arguments.js';
import { addCalibrate } from './calibrate.js';
import { addCheck } from './check.js';
import { applyDeskFile } from './desk-file.js';
import { addDiff } from './diff.js';
import { addExplain } from './explain.js';
import { addExport } from './export.js';
import { addFetch } from './fetch.js';
import { examples } from './flags.js';
import { addHistory } from './history.js';
import { addInit } from './init.js';
import { EXIT, Invocation } from './invocation.js';
import { addNightly } from './nightly.js';
import { addOptions } from './options.js';
import { addOverride } from './override.js';
import { addReconcile } from './reconcile.js';
import { addReplay } from './replay.js';
import { addRun } from './run.js';
import { addStatus } from './status.js';
import { processStreams, type Streams } from './streams.js';
import { addTunnels } from './tunnels.js';
import { addVerify } from './verify.js';
import { addWhatif } from './whatif.js';

const EXIT_CODES = `
Exit codes:
  0 done   1 the program or the machine failed   2 bad usage or input, nothing written
  3 some maturities are unpriced   4 differences were found   5 a day is waiting for a file`;

function programFor(invocation: Invocation, { stdout, stderr }: Streams): Command {
  const program = new Command('b3-settle')
    .description("Daily settlement prices of B3's futures, with the reason for every number.")
    .version(VERSION)
    .addOption(
      new Option('--log-format <format>', 'of stderr (default: text on a terminal, json otherwise)').choices([
        'text',
        'json',
      ]),
    )
    .option('--config <file>', 'the desk file (default: b3-settle.yaml in the current folder, if it is there)')
    .hook('preAction', applyDeskFile)
    .on('option:log-format', (format: string) => (invocation.isJson = format === 'json'))
    .hook('preSubcommand', (_, command) => void (invocation.command = command.name()))
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => void stdout.write(text),
      writeErr: (text) => void stderr.write(text),
      outputError: () => {},
    })
    .exitOverride()
    .addHelpText(
      'after',
      examples('run days/2025-05-28', 'explain DI1F30 --date 2025-05-28', 'run --help') + `\n${EXIT_CODES}`,
    );
  const groups = {
    'Every night:': [addInit, addFetch, addNightly, addStatus, addRun, addCheck],
    'The desk:': [addExplain, addWhatif, addHistory, addOverride, addApprove, addDiff, addAdjustments, addExport],
    'Validation:': [addReconcile, addReplay, addCalibrate, addVerify],
    'Limits and options:': [addTunnels, addOptions],
  };
  for (const [heading, commands] of Object.entries(groups)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program, invocation);
  }
  program.commandsGroup('Help:').helpCommand(true);
  guardArguments(program);
  return program;
}

function report(error: unknown, invocation: Invocation): void {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return;
    if (error.code !== 'commander.help')
      invocation.error('usage', {
        message: `${error.message.replace(/^error: |\.$/g, '').replaceAll('\n', ' ')}; ${error.code === 'commander.excessArguments' ? 'separate the items of a list by commas alone, and ' : ''}see --help`,
      });
    invocation.finish(EXIT.badInput, 'bad usage; nothing was written');
  } else if (error instanceof InputError) {
    for (const problem of error.problems) invocation.error('bad-input', problem);
    invocation.finish(
      EXIT.badInput,
      `${count(error.problems.length, 'problem')} in the input; nothing was written`,
    );
  } else {
    // An error with a code comes from the system; any other is a bug, and its stack is what a report needs.
    const isSystem = /^E[A-Z]+$/.test(errorCode(error) ?? '');
    const message =
      isSystem || !(error instanceof Error) ? errorMessage(error) : `this is a bug in b3-settle: ${error.stack}`;
    invocation.error('failure', { message: `${message}; earlier results are intact` });
    invocation.finish(EXIT.failed, 'failed');
  }
}

/** Runs the command line, and returns its exit code. */
export async function main(args: readonly string[], streams: Streams = processStreams()): Promise<number> {
  const invocation = new Invocation(streams);
  try {
    await programFor(invocation, streams).parseAsync(args, { from: 'user' });
  } catch (error) {
    report(error, invocation);
  }
  return invocation.close();
}
