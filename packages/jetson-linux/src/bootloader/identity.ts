import type { DeviceTree } from '@sdk/dt';
import type { Unchecked } from '@sdk/run';
import type { Firmware } from '@sdk/sim';
import { matchId, parseBoardId, refuseMalformedIds, type FabOrder } from './board-id.js';
import { idsNamedBy, moduleOf } from './modules.js';
import { setsToken } from './odm-tokens.js';

/** What the bootloader of a running board left in `/chosen`. L4T 32's keeps it a level further down. */
function chosenIn({ root }: DeviceTree): { ids: string[]; tokens: string[] } {
  const chosen = root.child('chosen')?.child('plugin-manager') ?? root.child('chosen');
  const namesIn = (child: string) =>
    chosen?.child(child)?.properties.flatMap(({ name }) => (/^(name|(linux,)?phandle)$/.test(name) ? [] : name)) ?? [];
  // UEFI puts spaces and zero bytes between them.
  const listed = new TextDecoder().decode(chosen?.property('ids')?.bytes).match(/[!-~]+/g) ?? [];
  return { ids: [...namesIn('ids'), ...listed], tokens: namesIn('odm-data') };
}

/** Undefined where it cannot be told. */
export type Answer = boolean | undefined;

export const anyOf = (answers: readonly Answer[]): Answer =>
  answers.includes(true) || (answers.includes(undefined) ? undefined : false);

export const allOf = (answers: readonly Answer[]): Answer =>
  !answers.includes(false) && (answers.includes(undefined) ? undefined : true);

/** What a bootloader chooses by: as given, or else as a running board's tree has it, or else the module's defaults. */
export class Identity {
  readonly firmware: Firmware;
  /** Whether a bootloader has already been over the tree. */
  readonly isOfRunningBoard: boolean;
  private readonly given: readonly string[];
  private readonly assumed: readonly string[];
  private readonly guessed = new Set<string>();
  private readonly undecidedTokens = new Set<string>();
  private hasUsedDefaultOdmdata = false;

  constructor(
    tree: DeviceTree,
    firmware: Firmware,
    private readonly chip: string,
  ) {
    refuseMalformedIds(firmware.boardIds ?? []);
    const chosen = chosenIn(tree);
    const besides = (ids: readonly string[], known: readonly string[]) =>
      ids.filter((id) => !known.some((other) => isSameKind(id, other)));
    const flagged = firmware.boardIds ?? [];
    this.given = [...flagged, ...besides(chosen.ids, flagged)];
    this.isOfRunningBoard = chosen.ids.length + chosen.tokens.length > 0;
    // A running board lists every EEPROM that it has.
    this.assumed = chosen.ids.length > 0 ? [] : besides(idsNamedBy(tree), this.given);

    const stock = [...this.given, ...this.assumed].map(moduleOf).find((module) => module?.chip === chip)?.odmdata;
    const found = chosen.tokens.length > 0 ? { value: chosen.tokens.join(',') } : undefined;
    this.firmware = {
      ...firmware,
      boardIds: this.given.length > 0 ? this.given : undefined,
      odmdata: firmware.odmdata ?? found ?? (stock === undefined ? undefined : { value: stock, isDefault: true }),
    };
  }

  /** Whether any of a fragment's `ids` names a board that is there. A "no" that rests on a guess is undefined. */
  hasId(patterns: readonly string[], order: FabOrder): Answer {
    const answers = patterns.flatMap((pattern) =>
      [...this.given, ...this.assumed].map((id) => {
        const { matches, isGuess } = matchId(pattern, id, order);
        const isOpen = isGuess || (this.assumed.includes(id) && pattern.includes(id.slice(0, 5)));
        if (isOpen) this.guessed.add(id);
        return matches || (isOpen ? undefined : false);
      }),
    );
    return anyOf([...answers, this.given.length > 0 ? false : undefined]);
  }

  hasToken(token: string): Answer {
    const { odmdata } = this.firmware;
    const answer = setsToken(odmdata?.value, token, this.chip);
    if (answer === undefined) this.undecidedTokens.add(token);
    else if (odmdata?.isDefault) this.hasUsedDefaultOdmdata = true;
    return answer === false && odmdata?.isDefault ? undefined : answer;
  }

  /** What the answers so far have taken for granted. */
  *assumptions(): Iterable<Unchecked> {
    if (this.guessed.size > 0) {
      const boards = [...this.guessed].map((id) => (parseBoardId(id)?.fab ? id : `the latest ${id}`)).join(' and ');
      yield {
        id: 'board-id',
        message: `the fragments for other boards: they were chosen for ${boards} (--board-id BOARD-SKU-FAB)`,
      };
    }
    const open = [...this.undecidedTokens].filter((token) => /pcie|usb|uphy/.test(token));
    if (this.hasUsedDefaultOdmdata) {
      const value = this.firmware.odmdata?.value;
      yield {
        id: 'odmdata',
        message: `the fragments for another ODMDATA: they were chosen for the module's default, ${value} (--odmdata)`,
      };
    } else if (open.length > 0) {
      yield { id: 'odmdata', message: `the fragments for ${open.join(', ')}, which were left out (--odmdata)` };
    }
  }
}

/** A board has one module, and one of anything else. */
const isSameKind = (id: string, other: string) =>
  moduleOf(id) ? moduleOf(other) !== undefined : id.slice(0, 5) === other.slice(0, 5);
