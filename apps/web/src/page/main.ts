import type { InputFile, Place, Reply, Role, Source } from '../messages.js';
import { Booter } from './booter.js';
import { byId, element } from './dom.js';
import { filesOfDrop, filesOfPicker, readAll, type Dropped } from './dropped.js';
import { Editor } from './editor.js';
import { showFiles } from './file-list.js';
import { showResult } from './result.js';

declare const DEMOS: readonly { name: string; model: string; files: InputFile[] }[];

const FIRST_DEMO = 'mistake-devkit.dts';
const SINGLE_ROLES: readonly Role[] = ['board', 'wiring', 'pins'];

const fields = ['odmdata', 'board-ids', 'select'].map((id) => byId<HTMLInputElement>(id));
const booter = new Booter(onReply, onFault);
const editor = new Editor(onEdit);
const edited = new Set<string>();
let files: readonly InputFile[] = [];
let places: readonly Place[] = [];
let isDemo = false;

const say = (text: string) => (byId('status').textContent = text);
const markStale = () => (byId('stale').hidden = false);
const listFiles = () => showFiles(files, { setRole, remove });
const mayDiscard = (paths: readonly string[]) =>
  paths.length === 0 || confirm(`Discard your changes to ${paths.join(', ')}?`);

function bootAgain(): void {
  byId('welcome').hidden = files.length > 0;
  for (const id of ['inputs', 'result', 'clear']) byId(id).hidden = files.length === 0;
  byId('stale').hidden = true;
  showResult({});
  say(files.length > 0 ? 'Booting…' : '');
  if (files.length === 0) return booter.stop();
  const [odmdata = '', boardIds = '', select = ''] = fields.map(({ value }) => value.trim());
  booter.boot({ files, odmdata, boardIds, select });
}

/** Laying out a long source takes a while, so the report is drawn first. */
function showSources(sources: readonly Source[]): void {
  const booted = files;
  requestAnimationFrame(() => setTimeout(() => files === booted && editor.show(sources, places)));
}

function onReply(reply: Reply): void {
  if (reply.kind === 'sources') return showSources(reply.sources);
  const board = files[reply.roles.indexOf('board')]?.path;
  const oldBoard = files.find(({ role }) => role === 'board')?.path;
  files = files.map((file, index) => ({ ...file, role: reply.roles[index] }));
  places = reply.places;
  listFiles();
  const report = showResult(reply);
  if (report) listenOn(report);
  say(
    reply.html === undefined ? `Nothing was booted${reply.text ? ', and the log was read' : ''}.` : `Booted ${board}.`,
  );
  // On a narrow window the result is under the source.
  if (board !== oldBoard || document.activeElement?.id === 'boot') byId('result').scrollIntoView({ block: 'nearest' });
}

function onFault(message: string): void {
  showResult({ error: `This is a fault in bringup, and says nothing of the board: ${message}` });
  say('Nothing was booted.');
}

/** A blob is kept, and its edited source takes its role. */
function onEdit({ path, text, isDecompiled }: Source): string {
  let target = path;
  while (isDecompiled && files.some((file) => file.path === target)) target += '.dts';
  files = files.flatMap((file): InputFile[] => {
    if (file.path !== path) return [file];
    return [
      { path: target, contents: text, role: file.role },
      ...(isDecompiled ? [{ ...file, role: 'unused' as const }] : []),
    ];
  });
  edited.add(target);
  if (isDecompiled) listFiles();
  // A boot in progress would bring back the old source, and overwrite the change.
  booter.stop();
  say('');
  markStale();
  return target;
}

function setRole(path: string, role: Role): void {
  files = files.map((file) => {
    if (file.path === path) return { ...file, role };
    return file.role === role && SINGLE_ROLES.includes(role) ? { ...file, role: 'unused' } : file;
  });
  bootAgain();
}

/** Takes some files away and adds others, unless the user would rather keep their changes. */
function exchange(gone: 'all' | readonly string[], added: readonly InputFile[] = []): boolean {
  const isGone = (path: string) => gone === 'all' || gone.includes(path);
  const lost = [...edited].filter(isGone);
  if (!mayDiscard(lost)) return false;
  for (const path of lost) edited.delete(path);
  const fresh = new Map(added.map((file) => [file.path, file]));
  if (gone === 'all') for (const field of fields) field.value = '';
  // A file that is dropped again keeps its place among the overlays.
  const kept = gone === 'all' ? [] : files.flatMap((file) => fresh.get(file.path) ?? (isGone(file.path) ? [] : file));
  files = [...new Set([...kept, ...fresh.values()])];
  editor.show([], []);
  listFiles();
  bootAgain();
  return true;
}

function remove(path: string): void {
  if (exchange([path])) byId(files.length > 0 ? 'boot' : 'add-files').focus();
}

async function add(dropped: Dropped[] | Promise<Dropped[]>): Promise<void> {
  try {
    const added = await readAll(await dropped);
    if (added.length === 0) return void say('There was no file in that.');
    if (exchange(isDemo ? 'all' : added.map(({ path }) => path), added)) isDemo = false;
  } catch (error) {
    // The last verdict must not pass for one on these files.
    booter.stop();
    showResult({ error: (error as Error).message });
    say(`Nothing was added. ${(error as Error).message}`);
  }
}

function listenOn(target: Document): void {
  const hasFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes('Files') === true;
  target.addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add('dragging');
  });
  target.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  target.addEventListener('drop', (event) => {
    document.body.classList.remove('dragging');
    if (!hasFiles(event)) return;
    event.preventDefault();
    void add(filesOfDrop(event.dataTransfer!));
  });
}

listenOn(document);

for (const [button, id] of Object.entries({ 'add-files': 'file-picker', 'add-folder': 'folder-picker' })) {
  const picker = byId<HTMLInputElement>(id);
  byId(button).onclick = () => picker.click();
  picker.onchange = () => {
    void add(filesOfPicker(picker));
    picker.value = '';
  };
}

const demos = byId<HTMLSelectElement>('demo');
demos.append(
  ...DEMOS.map(({ name, model }) => element('option', { title: model, selected: name === FIRST_DEMO }, name)),
);
byId('open-demo').onclick = () => {
  if (exchange('all', DEMOS[demos.selectedIndex]!.files)) isDemo = true;
};
byId('clear').onclick = () => exchange('all') && byId('add-files').focus();
byId('boot').onclick = bootAgain;
for (const field of fields) field.oninput = markStale;
document.onkeydown = ({ key, ctrlKey, metaKey, target }) => {
  if (key === 'Enter' && (ctrlKey || metaKey || fields.some((field) => field === target))) bootAgain();
};
window.onbeforeunload = (event) => {
  if (edited.size > 0) event.preventDefault();
};
