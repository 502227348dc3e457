#!/usr/bin/env node
import manifest from '../package.json' with { type: 'json' };
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { check } from './check.js';
import { showExamples } from './examples.js';
import { ExitCode, describeFailure } from './exit.js';
import { DEFAULT_CHECKPOINT_MINUTES } from './job.js';
import { releaseOtherRanks } from './ranks.js';
import { resume, runCase } from './run.js';
import { scanCase } from './scan.js';
import { DEFAULT_PORT, serve } from './serve.js';
import { outliveReaders, printError } from './terminal.js';

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new InvalidArgumentError('Expected a whole number, 1 or more.');
  return Number(text);
}

function minutes(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Expected a positive number of minutes.');
  return Number(text);
}

function port(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('Expected a number from 0 to 65535.');
  return Number(text);
}

function once(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError('A scan varies one key.');
  return text;
}

function setOption(): Option {
  return new Option(
    '--set <key.path=value>',
    'change a key of the case; the value is YAML (repeatable)',
  ).argParser((setting, earlier: string[] | undefined) => [...(earlier ?? []), setting]);
}

const program = new Command('knudsen')
  .description('Gas flow from the continuum to the free-molecular regime.')
  .version(manifest.version)
  .exitOverride();

function withRunOptions(command: Command): Command {
  return command
    .addOption(setOption())
    .option('--threads <count>', 'how many threads to use (default: as many as pay)', count)
    .option(
      '--checkpoint [minutes]',
      `save this often (default: ${DEFAULT_CHECKPOINT_MINUTES}), and at the end`,
      minutes,
    )
    .option('--no-mpi', 'run alone, even under a launcher or in a shell that srun started')
    .option('--quiet', 'print only warnings and errors');
}

withRunOptions(program.command('run'))
  .description('run a case and write its results')
  .argument('<case>', 'a YAML or JSON file, or the name of an example')
  .option('--out <folder>', 'where the results go (default: results/<name>)')
  .option('--from <folder>', 'start from the result there, on any mesh and in any gas')
  .action(runCase);

withRunOptions(program.command('scan'))
  .description('run a case for each value of a key, and tabulate and plot its loads')
  .argument('<case>', 'a YAML or JSON file, or the name of an example')
  .requiredOption('--vary <key.path=values>', 'a,b,c or from..to:count or from..to:count:log', once)
  .option('--out <folder>', 'where the results go (default: results/<name>-scan)')
  .option('--from <folder>', 'start each transient, or the first steady point, from that result')
  .action(scanCase);

withRunOptions(program.command('resume'))
  .description('go on from a checkpoint, also to a later time.end')
  .argument('<folder>', 'the folder of the run')
  .action(resume);

program
  .command('examples')
  .description('list the examples, or print one to start from')
  .argument('[name]')
  .action(showExamples);

program
  .command('check')
  .description('check a case; print it with its defaults, step, memory and work')
  .argument('<case>', 'a YAML or JSON file, or the name of an example')
  .addOption(setOption())
  .option('--mesh <file>', 'draw the mesh and the names of its boundaries, as SVG')
  .action(check);

program
  .command('serve')
  .description('serve the playground on this machine')
  .option('--port <number>', `default: ${DEFAULT_PORT}, or any free one`, port)
  .action(serve);

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError)
    return error.exitCode === 0 ? ExitCode.Done : ExitCode.BadInput;
  const { message, exitCode } = describeFailure(error);
  printError(message);
  return exitCode;
}

outliveReaders();

try {
  await program.parseAsync();
} catch (error) {
  const exitCode = exitCodeOf(error);
  process.exitCode = exitCode;
  const isSolitary = ['check', 'examples', 'serve'].includes(program.args[0]);
  if (exitCode !== ExitCode.Done && !isSolitary) await releaseOtherRanks(exitCode);
}
