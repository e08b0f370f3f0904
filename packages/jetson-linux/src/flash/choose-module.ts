import { DtError, printable } from '@sdk/dt';
import { formatBoardId, parseBoardId, refuseMalformedIds, type BoardId } from '../bootloader/board-id.js';
import { moduleOf } from '../bootloader/modules.js';
import type { Shell } from './bash/shell.js';
import { isUnknown, type Unknown } from './bash/values.js';
import type { FlashScript } from './flash-script.js';

const SKU: Unknown = { cause: "the module's ID" };
const FAB: Unknown = { cause: "the module's revision" };
/** A revision that every module has been sold with, or is past. */
const USUAL_FAB = '400';

const dependsOn = (shell: Shell, names: readonly string[], ...unknowns: Unknown[]) =>
  names.some((name) => {
    const value = shell.variables.get(name);
    return isUnknown(value) && unknowns.some(({ cause }) => cause === value.cause);
  });

const followFor = (script: FlashScript, { board, sku, fab = USUAL_FAB, revision = '' }: BoardId) =>
  script.follow({ board, sku, fab, revision });

/** The modules whose numbers are in the names of the files that it sets. */
function boardsOf({ variables }: Shell): string[] {
  const values = variables.history.flatMap(({ name, value }) =>
    /DTB_FILE$|PINMUX/.test(name) && !isUnknown(value) ? value : [],
  );
  return [...new Set(values.join(' ').match(/(?<!\d)\d{4}(?!\d)/g))].filter((board) => moduleOf(`${board}-0000`));
}

/** Tries each SKU that the configuration mentions. */
function choicesError(script: FlashScript, open: Shell, problem: string): DtError {
  const [board = 'BOARD'] = boardsOf(open);
  const mentioned = script.code.match(new RegExp(`(?<=^|[\\s"'|=(]|${board}-)[01]\\d{3}(?![\\w])`, 'gm'));
  const choices = [...new Set(mentioned)].sort().flatMap((sku) => {
    const { exitedAt, variables } = followFor(script, { board, sku });
    const tree = variables.get('DTB_FILE');
    return exitedAt || tree === undefined
      ? []
      : `  --board-id ${board}-${sku}  ${isUnknown(tree) ? '' : tree}`.trimEnd();
  });
  const advice = choices.length > 0 ? 'Give one of these:' : 'Give --board-id, such as 3767-0005.';
  const error = new DtError(`${problem}. ${advice}`);
  error.message = [error.message, ...choices.map(printable)].join('\n');
  return error;
}

/** Follows a configuration for the module among `ids`. None is needed if it makes no difference to `needed`. */
export function followForModule(script: FlashScript, ids: readonly string[], needed: readonly string[]) {
  refuseMalformedIds(ids);
  const open = script.follow({ board: SKU, sku: SKU, fab: SKU, revision: SKU });
  if (open.exitedAt) throw script.error({ message: 'flash.sh would stop here', location: open.exitedAt });
  const id = parseBoardId(ids.find(moduleOf) ?? '');
  if (!id) {
    if (!dependsOn(open, needed, SKU)) return { shell: open, notes: [] };
    const given = ids.length > 0 ? `, and ${ids.join(' or ')} is not one` : '';
    throw choicesError(script, open, `${script.file} chooses its files by the module${given}`);
  }

  const boards = boardsOf(open);
  const isOfFamily =
    boards.length === 0 || boards.some((board) => moduleOf(`${board}-0000`) === moduleOf(formatBoardId(id)));
  if (!isOfFamily) throw choicesError(script, open, `${script.file} is not for a ${id.board} module`);
  const shell = followFor(script, id);
  if (shell.exitedAt) {
    const { file, line } = shell.exitedAt;
    throw choicesError(script, open, `${file}:${line}: flash.sh would stop here for ${formatBoardId(id)}`);
  }
  const isFabGuessed = !id.fab && dependsOn(script.follow({ ...id, fab: FAB, revision: FAB }), needed, FAB);
  const note = `some files depend on the module's revision, which is taken to be ${USUAL_FAB} (--board-id ${formatBoardId(id)}-FAB)`;
  return { shell, notes: isFabGuessed ? [note] : [] };
}
