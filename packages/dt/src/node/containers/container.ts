import { closestName } from '../../closest-name.js';
import { DtError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { DeviceTree } from '../../tree/device-tree.js';

/** One of the trees in a file. */
export interface Choice {
  /** Without one, it goes by its number. */
  readonly name?: string;
  /** What helps to tell it from the others. */
  readonly detail?: () => string | undefined;
  /** A tree, or the bytes of a file that may be a container in its turn. */
  readonly read: () => DeviceTree | Uint8Array;
}

/** A file that holds trees. */
export interface Container {
  /** As in "a FIT image". */
  readonly kind: string;
  readonly choices: readonly Choice[];
  /** The one that is taken if none is selected. */
  readonly preferred?: Choice;
  /** Finds what can be selected without being listed. */
  readonly find?: (selection: string) => Choice | undefined;
}

const LISTED = 200;

/** Numbers start at 0, as in `mkimage -l` and Android's `dtbo_idx`. */
export function choose(container: Container, file: string, selection: string | undefined): Choice {
  const { kind, choices, preferred, find } = container;
  if (choices.length > LIMITS.choices)
    throw new DtError(`${file} holds more trees than the limit of ${LIMITS.choices}`);
  const choice =
    selection === undefined
      ? (preferred ?? (choices.length === 1 ? choices[0] : undefined))
      : (choices.find(({ name }) => name === selection) ??
        (/^\d+$/.test(selection) ? choices[Number(selection)] : find?.(selection)));
  if (choice) return choice;

  const meant =
    selection &&
    closestName(
      selection,
      choices.flatMap(({ name }) => name ?? []),
    );
  const problem =
    selection === undefined
      ? `${file} is ${kind} with ${choices.length} trees and no default`
      : `${file} is ${kind} with no tree '${selection}'${meant ? ` (did you mean '${meant}'?)` : ''}`;
  const lines = choices.slice(0, LISTED).map((each) => `  ${describe(container, each)}`);
  if (choices.length > LISTED) lines.push(`  and ${choices.length - LISTED} more`);
  throw DtError.listing(`${problem}; give --select one of these names or numbers:`, lines);
}

export function describe({ choices, preferred }: Container, choice: Choice): string {
  const index = choices.indexOf(choice);
  const title = index < 0 ? choice.name : choice.name === undefined ? index : `${index}: ${choice.name}`;
  const details = [choice.detail?.(), choice === preferred && 'the default'].filter(Boolean);
  return `${title}${details.length > 0 ? ` (${details.join('; ')})` : ''}`;
}
