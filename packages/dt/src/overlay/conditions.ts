import type { DeviceTree } from '../tree/device-tree.js';

/**
 * A node beside `__overlay__`, such as NVIDIA's `board_config`, means nothing to libfdt. To a bootloader it is a
 * condition, so the result of applying every fragment may be a tree that no board ever gets.
 */
export function warnOfConditions(tree: DeviceTree, overlay: DeviceTree): void {
  const conditions = overlay.root.children.flatMap((fragment) =>
    fragment.child('__overlay__')
      ? (fragment.children.find(({ name }) => name !== '__overlay__' && name !== '__dormant__') ?? [])
      : [],
  );
  const [first] = conditions;
  if (!first) return;
  const which = conditions.length === 1 ? 'this fragment is' : `this fragment and ${conditions.length - 1} more are`;
  const [location] = first.locations;
  tree.warnings.push({
    message: `${location ? '' : `${overlay.file}: ${first.parent?.name}: `}${which} applied whatever '${first.name}' says; a bootloader may choose by it`,
    location,
    hint: "leave out the fragments that are not for your board, or read the running board's tree",
  });
}
