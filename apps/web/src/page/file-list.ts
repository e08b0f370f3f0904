import type { InputFile, Role } from '../messages.js';
import { byId, element } from './dom.js';

const ROLE_NAMES: Record<Role, string> = {
  board: 'Board',
  overlay: 'Overlay',
  include: 'Include',
  wiring: 'Wiring file',
  pins: 'Pin table',
  log: 'Log',
  unused: 'Not used',
};
const MOST_UNFOLDED = 3;

/** What the user can do to a file. */
export interface FileActions {
  setRole(path: string, role: Role): void;
  remove(path: string): void;
}

function rowOf({ path, role }: InputFile, actions: FileActions): HTMLElement {
  const options = Object.entries(ROLE_NAMES).map(([value, text]) => element('option', { value, text }));
  const roles = element(
    'select',
    { id: `role of ${path}`, ariaLabel: `Role of ${path}`, value: role ?? '' },
    ...options,
  );
  roles.onchange = () => actions.setRole(path, roles.value as Role);
  const remove = element('button', { ariaLabel: `Remove ${path}`, onclick: () => actions.remove(path) }, 'Remove');
  return element('li', {}, element('span', {}, path), roles, remove);
}

/** Lists the files. Includes and unused files are folded away where there are many. */
export function showFiles(files: readonly InputFile[], actions: FileActions): void {
  const focused = document.activeElement?.id;
  const isMinor = ({ role }: InputFile) => files.length > MOST_UNFOLDED && (role === 'include' || role === 'unused');
  const minor = files.filter(isMinor);
  byId('files').replaceChildren(...files.filter((file) => !isMinor(file)).map((file) => rowOf(file, actions)));
  byId('more-files').replaceChildren(...minor.map((file) => rowOf(file, actions)));
  byId('more-count').textContent = `Includes and other files (${minor.length})`;
  byId('more').hidden = minor.length === 0;
  if (files.every(({ role }) => role && role !== 'board')) byId('more').setAttribute('open', '');

  // Arrow keys change a role at each press, so its list must keep the focus.
  if (!focused?.startsWith('role of ')) return;
  const again = document.getElementById(focused);
  again?.closest('details')?.setAttribute('open', '');
  again?.focus();
}
