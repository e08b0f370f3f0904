import type { Diagnostic } from '@sdk/dt';
import type { BoardFiles, FileRequest } from '@sdk/run';
import { menuWarningsFor } from './boot-menu.js';
import { isUnknown } from './bash/values.js';
import { followForModule } from './choose-module.js';
import { FlashScript } from './flash-script.js';
import { overriddenIn } from './overridden.js';

/** The variables that a verdict depends on, and what to do where one cannot be worked out. */
const ADVICE = {
  DTBFILE: 'name the tree in place of the configuration, with --overlay, --odmdata and --pinmux',
  DTB_FILE: 'name the tree in place of the configuration, with --overlay, --odmdata and --pinmux',
  OVERLAY_DTB_FILE: 'give each overlay with --overlay',
  ODMDATA: 'give it with --odmdata',
  PINMUX_CONFIG: 'give the pin table with --pinmux',
};

/** Finds what `flash.sh` would flash, without running anything. */
export function openConfiguration(file: string, request: FileRequest): BoardFiles {
  const { files, firmware: given } = request;
  const script = new FlashScript(file, files);
  const isGiven: Record<string, unknown> = { ODMDATA: given.odmdata, PINMUX_CONFIG: given.pinTable };
  const needed = Object.keys(ADVICE).filter((name) => !isGiven[name]);
  const { shell, notes } = followForModule(script, given.boardIds ?? [], needed);
  const { variables } = shell;
  const warnings: Diagnostic[] = needed.flatMap((name) => overriddenIn(file, name, variables.history));
  const lineOf = (name: string) => variables.history.findLast((setting) => setting.name === name)?.location;

  const valueOf = (name: string): string => {
    const value = isGiven[name] ? '' : (variables.get(name) ?? '');
    if (!isUnknown(value)) return value;
    if (name === 'BPFDTB_FILE' || name === 'PMC_CONFIG') notes.push(`${name} depends on ${value.cause}`);
    if (!needed.includes(name) || (name === 'OVERLAY_DTB_FILE' && request.overlays.length > 0)) return '';
    const { cause, location = lineOf(name) } = value;
    const message = `${name} depends on ${cause}, which cannot be known without running the configuration`;
    // Whatever makes every variable unknown is told of the one that the user knows.
    if (name === 'DTBFILE' && !lineOf(name)) return '';
    throw script.error({ message, location, hint: ADVICE[name as keyof typeof ADVICE] });
  };

  const chosen = [{ role: 'flash-configuration', file }];
  const find = (role: string, name: string, folders: readonly string[], value = valueOf(name)): string | undefined => {
    if (value === '') return undefined;
    const paths = folders.map((folder) => script.resolve(folder === '' ? value : `${folder}/${value}`));
    const found = paths.find((path) => files.kindOf(path) === 'file');
    if (found) chosen.push({ role, file: found });
    if (found || !needed.includes(name)) return found;
    const missing = { message: `${name} names ${paths[0]}, which is not there`, location: lineOf(name) };
    if (role === 'tree') throw script.error(missing);
    warnings.push({ ...missing, hint: 'the board is checked without it' });
    chosen.push({ role: `missing-${role}`, file: paths[0] ?? value });
    return undefined;
  };

  const tree = find('tree', 'DTBFILE', ['']) ?? find('tree', 'DTB_FILE', ['kernel/dtb', 'bootloader']);
  if (!tree) throw script.error({ message: `${file} is not a Jetson flash configuration: it sets no DTB_FILE` });
  const overlays = valueOf('OVERLAY_DTB_FILE')
    .split(',')
    .flatMap((name) => find('overlay', 'OVERLAY_DTB_FILE', ['kernel/dtb', 'bootloader'], name.trim()) ?? []);
  const targets = [valueOf('target_board') || 'generic', 't186ref'].map((name) => `bootloader/${name}`);
  const tables = targets.map((target) => `${target}/BCT`);
  const pins = find('pin-table', 'PINMUX_CONFIG', tables);
  find('pad-voltages', 'PMC_CONFIG', tables);
  find('bpmp-tree', 'BPFDTB_FILE', targets);
  const odmdata = valueOf('ODMDATA');
  if (odmdata) notes.push(`ODMDATA: ${odmdata}`);

  // The flash tool compiles a pin table in bootloader/, where its GPIO table and headers are.
  const pinTable = given.pinTable ?? (pins === undefined ? undefined : { file: pins, loader: files });
  const includePaths = [...(given.pinTable?.includePaths ?? []), script.resolve('bootloader')];
  return {
    tree,
    overlays,
    notes,
    warnings: [...warnings, ...menuWarningsFor(tree, script.root, files)],
    firmware: {
      ...given,
      odmdata: given.odmdata ?? (odmdata ? { value: odmdata, location: lineOf('ODMDATA') } : undefined),
      pinTable: pinTable && { ...pinTable, includePaths },
      files: chosen,
    },
  };
}
