import type { Site } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';

/** The edits that are still in `/plugin-manager` after the bootloader, since we cannot tell whether it takes them. */
export class PluginManager {
  private readonly edited = new Map<DtNode, Set<string>>();

  constructor(tree: DeviceTree) {
    const overrides = tree.root.child('plugin-manager')?.children.flatMap(({ children }) => children) ?? [];
    for (const override of overrides) {
      const [contents, target] = [override.child('_overlay_'), tree.byPhandle(override.u32('target') ?? 0)];
      if (contents && target) this.add(contents, target);
    }
  }

  mayChange({ node, property }: Site): boolean {
    return property !== undefined && this.edited.get(node)?.has(property) === true;
  }

  private add(contents: DtNode, target: DtNode): void {
    const names = this.edited.get(target) ?? new Set();
    for (const { name, bytes } of contents.properties) {
      if (bytes.join() !== target.property(name)?.bytes.join()) names.add(name);
    }
    this.edited.set(target, names);
    for (const child of contents.children) {
      const real = target.child(child.name);
      if (real) this.add(child, real);
    }
  }
}

/** Such a node is one of those edits, and not yet a part of the board. */
export const isInPluginManager = ({ path }: DtNode): boolean => path.startsWith('/plugin-manager/');
