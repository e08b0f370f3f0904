import { InvalidArgumentError, Option, type Command } from 'commander';
import { UsageError } from '../exit.js';
import { collect } from '../tree-options.js';

/** The flags of `compile` that are dtc's. `-I` is not among them, since it also names an include folder. */
export interface DtcFlags {
  readonly inFormat?: string;
  readonly outFormat?: 'dts' | 'dtb';
  readonly out?: string;
  readonly i?: string[];
  readonly outDependency?: string;
  readonly reserve?: number;
  readonly space?: number;
  readonly pad?: number;
  readonly align?: number;
  readonly bootCpu?: number;
  readonly sort?: boolean;
  readonly quiet?: boolean;
}

export const INPUT_FORMATS = ['dts', 'dtb', 'fs'];

const REFUSED = [
  ['-f', '--force', 'a tree with errors is never written'],
  ['-H', '--phandle', "only 'phandle' properties are made"],
  ['-A', '--auto-alias', 'write the aliases in /aliases'],
  ['-T', '--annotate', "'bringup diff' and 'bringup why' give the lines of source"],
  ['-L', '--local-fixups', "only an overlay, with '/plugin/;', gets fixups"],
] as const;

/** As C reads it. */
function parseNumber(text: string): number {
  const value = /^(?:0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text) ? Number(text.replace(/^0(?=\d)/, '0o')) : NaN;
  if (!(value <= 0xffffffff)) throw new InvalidArgumentError('It must be a whole number of up to 32 bits.');
  return value;
}

function parseAlignment(text: string): number {
  const value = parseNumber(text);
  if (!Number.isInteger(Math.log2(value))) throw new InvalidArgumentError('It must be a power of two.');
  return value;
}

function checkVersion(text: string): void {
  if (parseNumber(text) !== 17) throw new InvalidArgumentError('Only version 17 can be written.');
}

function refuse(command: Command, option: Option, reason: string): void {
  command.addOption(option.hideHelp()).on(`option:${option.name()}`, () => {
    throw new UsageError(
      `dtc's ${[option.short, option.long].filter(Boolean).join(' or ')} is not supported: ${reason}`,
    );
  });
}

export function withDtcFlags(command: Command): Command {
  command
    .optionsGroup("dtc's flags (-I also takes dts, dtb or fs):")
    .addOption(new Option('--in-format <format>').choices(INPUT_FORMATS).hideHelp())
    .addOption(new Option('--out <file>').conflicts(['output', 'outDir']).hideHelp())
    .addOption(new Option('-O, --out-format <format>', 'what to write').choices(['dts', 'dtb']))
    .option('-i <dir>', 'search this folder for includes (repeatable)', collect)
    .addOption(new Option('-d, --out-dependency <file>', 'write a rule for make here').conflicts('outDir'))
    .option('-V, --out-version <17>', "the blob's version", checkVersion)
    .option('-R, --reserve <n>', 'leave room for N more memory reservations', parseNumber)
    .option('-S, --space <bytes>', 'make the blob at least this long', parseNumber)
    .option('-p, --pad <bytes>', 'add this much free space', parseNumber)
    .option('-a, --align <bytes>', "round the blob's size up to a multiple of this", parseAlignment)
    .option('-b, --boot-cpu <id>', "the boot CPU in the blob's header", parseNumber)
    .option('-s, --sort', 'sort nodes and properties')
    .option('-q, --quiet', 'print no warnings')
    .option('-W, --warning <check>', 'ignored')
    .option('-E, --error <check>', 'ignored');
  for (const [short, long, reason] of REFUSED) refuse(command, new Option(`${short}, ${long}`), reason);
  refuse(command, new Option('-v'), "use 'bringup --version'");
  return command;
}
