import { cloneTree, type DeviceTree, type DtNode } from '@sdk/dt';
import { byCharacter } from './board-id.js';
import { allOf, anyOf, type Answer, type Identity } from './identity.js';
import type { UndoneLines } from './undone-lines.js';

/** Conditions on what no input tells us. */
const UNKNOWABLE = ['chip-id', 'fuse-info', 'nct-data', 'config-names'];
const NOT_COPIED = ['name', 'phandle', 'linux,phandle', 'append-string-property'];

/** Unlike UEFI, L4T 32 is content with one condition that holds, unless the fragment asks for all. */
function isChosen(fragment: DtNode, identity: Identity): Answer {
  if (!fragment.enabled) return false;
  const answers: Answer[] = UNKNOWABLE.filter((name) => fragment.has(name)).map(() => undefined);
  const [ids, tokens] = [fragment.strings('ids'), fragment.strings('odm-data')];
  if (ids) answers.push(identity.hasId(ids, byCharacter));
  if (tokens) {
    const combine = fragment.has('odm-anded-override') ? allOf : anyOf;
    answers.push(combine(tokens.map((token) => identity.hasToken(token))));
  }
  if (answers.length === 0) return undefined;
  return (fragment.has('enable-override-on-all-matches') ? allOf : anyOf)(answers);
}

/** It changes properties, and adds no node. */
function merge(contents: DtNode, target: DtNode): void {
  for (const property of contents.properties) {
    if (property.name === 'delete-target-property') target.delete(contents.string(property.name) ?? '');
    else if (!NOT_COPIED.includes(property.name)) target.setFrom(property);
  }
  for (const child of contents.children) {
    const real = target.child(child.name);
    if (real) merge(child, real);
  }
}

/** Applies the fragments of `/plugin-manager` as L4T 32 does. Only those that cannot be decided stay in it. */
export function runPluginManager(flashed: DeviceTree, identity: Identity, undone: UndoneLines): DeviceTree {
  const manager = flashed.root.child('plugin-manager');
  const decided = (manager?.enabled ? manager.children : [])
    .map((fragment) => ({ fragment, isTaken: isChosen(fragment, identity) }))
    .filter(({ isTaken }) => isTaken !== undefined);
  if (decided.length === 0) return flashed;

  const tree = cloneTree(flashed);
  for (const { fragment } of decided.filter(({ isTaken }) => isTaken)) {
    for (const override of fragment.children) {
      const [contents, target] = [override.child('_overlay_'), tree.byPhandle(override.u32('target') ?? 0)];
      if (!contents || !target) continue;
      undone.watch(fragment, contents, target);
      merge(contents, target);
    }
  }
  for (const { fragment } of decided) tree.find(fragment.path)?.remove();
  return tree;
}
