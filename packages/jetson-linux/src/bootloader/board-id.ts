import { DtError } from '@sdk/dt';

/** What an EEPROM says a board is, as in `3767-0005-300`. The user may leave out the revision (FAB). */
export interface BoardId {
  readonly board: string;
  readonly sku: string;
  readonly fab?: string;
  /** As in `G.0`. */
  readonly revision?: string;
}

/** Also takes the part number on a module's label, `699-13767-0005-300 G.0`. */
const BOARD_ID = /^(?:699-\d|p)?(\d{4})-(\d{4})(?:-([a-z\d]{3})(?:[- ](\S+))?)?$/i;

export function parseBoardId(text: string): BoardId | undefined {
  const [, board, sku, fab, revision] = BOARD_ID.exec(text.trim()) ?? [];
  return board && sku ? { board, sku, fab: fab?.toUpperCase(), revision } : undefined;
}

/** An ID that is no NVIDIA part number is a camera's, such as `LPRD-002001`. */
export function refuseMalformedIds(ids: readonly string[]): void {
  const bad = ids.find((id) => !parseBoardId(id) && !/^[A-Z]{2,}-[\w-]+$/.test(id));
  if (bad !== undefined) throw new DtError(`'${bad}' is not a board ID: write it like 3767-0005, or 3767-0005-300`);
}

export const formatBoardId = ({ board, sku, fab }: BoardId): string => [board, sku, fab ?? []].flat().join('-');

/** How a bootloader puts revisions in order. An unknown one is the latest. Undefined where it does not compare them. */
export type FabOrder = (fab: string | undefined, other: string) => number | undefined;

/** L4T 32: letters come after digits. */
export const byCharacter: FabOrder = (fab = 'ZZZ', other) => parseInt(fab, 36) - parseInt(other, 36);

/** UEFI: `TS4` is compared only with other `TS` revisions, and `300` with the digits of any. */
export const bySeries: FabOrder = (fab = '999', other) => {
  const digitsOf = (text: string) => Number(text.replace(/\D/g, ''));
  return fab.startsWith(other.replace(/\d+$/, '')) ? digitsOf(fab) - digitsOf(other) : undefined;
};

/** Whether an entry of a fragment's `ids` names this board, and whether its unknown revision had to be guessed. */
export function matchId(pattern: string, text: string, order: FabOrder): { matches: boolean; isGuess: boolean } {
  const id = parseBoardId(text);
  const [, operator = '', wanted = ''] = /^([<>]=?|\^)?([^*]*)/.exec(pattern) ?? [];
  if (!id) return { matches: !/[<>]/.test(operator) && text.startsWith(wanted), isGuess: false };

  const stem = `${id.board}-${id.sku}-`;
  const isGuess = id.fab === undefined && wanted.startsWith(stem) && wanted !== stem;
  if (!/[<>]/.test(operator)) {
    return { matches: [stem + (id.fab ?? ''), id.revision ?? []].flat().join('-').startsWith(wanted), isGuess };
  }
  const wantedFab = wanted.slice(stem.length, stem.length + 3);
  if (!wanted.startsWith(stem) || wantedFab.length < 3) return { matches: false, isGuess: false };
  const difference = order(id.fab, wantedFab);
  if (difference === undefined) return { matches: false, isGuess };
  return { matches: difference === 0 ? operator.endsWith('=') : difference > 0 === operator.startsWith('>'), isGuess };
}
