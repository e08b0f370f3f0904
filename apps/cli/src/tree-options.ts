import { InvalidArgumentError, type Command } from 'commander';

export interface TreeFlags {
  readonly include?: string[];
  readonly define?: string[];
  readonly overlay?: string[];
  readonly select?: string;
}

export const TREE_ARGUMENT =
  'source, a blob or an image with one, a folder like /proc/device-tree, or - for standard input';

export const collect = (value: string, previous: string[] = []) => [...previous, value];

function collectDefinition(value: string, previous?: string[]): string[] {
  if (!/^[A-Za-z_]\w*(=|$)/.test(value)) throw new InvalidArgumentError('It must be NAME or NAME=VALUE.');
  return collect(value, previous);
}

/** The flags of every subcommand that reads a tree. */
export function withTreeOptions(command: Command): Command {
  return command
    .option('-I, --include <dir>', 'search this folder for includes (repeatable)', collect)
    .option('-D, --define <name[=value]>', 'define a preprocessor macro (repeatable)', collectDefinition)
    .option('--select <name|n>', 'take this tree from a FIT image, or from another file that holds several');
}

export function withOverlayOption(command: Command): Command {
  return command.option(
    '--overlay <file>',
    'apply an overlay, source or .dtbo, as FILE or FILE,NAME=VALUE,... (repeatable, in order)',
    collect,
  );
}

export function treeOptionsFrom({ include = [], define = [], overlay = [], select }: TreeFlags) {
  const defines = Object.fromEntries(
    define.map((definition) => {
      const equals = definition.indexOf('=');
      return equals < 0 ? [definition, '1'] : [definition.slice(0, equals), definition.slice(equals + 1)];
    }),
  );
  return { includePaths: include, defines, overlays: overlay, select };
}
