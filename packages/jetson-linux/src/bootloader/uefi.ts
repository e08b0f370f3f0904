import { applyOverlay, cloneTree, type DeviceTree, type DtNode } from '@sdk/dt';
import { bySeries } from './board-id.js';
import type { Identity } from './identity.js';
import type { UndoneLines } from './undone-lines.js';

/** Each kind of condition must hold. Fuses are unknown, and only switch off video and vision engines. */
function isChosen(fragment: DtNode, identity: Identity): boolean {
  const config = fragment.child('board_config');
  if (!config || config.properties.length === 0) return true;
  const [ids, tokens, modules] = ['ids', 'odm-data', 'sw-modules'].map((name) => config.strings(name));
  if (config.has('fuse-info') || !(ids ?? tokens ?? modules)) return false;
  return (
    (modules?.some((name) => name.toLowerCase() === 'kernel') ?? true) &&
    (tokens?.every((token) => identity.hasToken(token)) ?? true) &&
    (!ids || identity.hasId(ids, bySeries) === true)
  );
}

function withDeletions(tree: DeviceTree, fragments: readonly DtNode[]): DeviceTree {
  const deleting = fragments.filter((fragment) => fragment.has('delete_node') || fragment.has('delete_prop'));
  const result = deleting.length > 0 ? cloneTree(tree) : tree;
  for (const fragment of deleting) {
    const target = result.find(fragment.string('target-path') ?? '');
    for (const name of fragment.strings('delete_node') ?? []) result.find(`${target?.path}/${name}`)?.remove();
    for (const name of fragment.strings('delete_prop') ?? []) target?.delete(name);
  }
  return result;
}

/** The node of the base that a fragment goes into. */
function targetOf(fragment: DtNode, base: DeviceTree): DtNode | undefined {
  const fixups = fragment.tree.root.child('__fixups__');
  const label = fixups?.properties.find(({ name }) => fixups.strings(name)?.includes(`${fragment.path}:target:0`));
  return base.find(label ? `&${label.name}` : (fragment.string('target-path') ?? ''));
}

/** Applies the fragments of an overlay that the UEFI of L4T 35 and 36 would. */
export function applyAsUefi(
  tree: DeviceTree,
  overlay: DeviceTree,
  identity: Identity,
  undone: UndoneLines,
): DeviceTree {
  const chosen = overlay.root.children.filter((fragment) => isChosen(fragment, identity));
  for (const fragment of chosen) {
    const [contents, target] = [fragment.child('__overlay__'), targetOf(fragment, tree)];
    if (contents && target && fragment.child('board_config')) undone.watch(fragment, contents, target);
  }
  const fragments = chosen.map(({ name }) => name);
  return applyOverlay(withDeletions(tree, chosen), overlay, { keepPhandles: true, fragments });
}
