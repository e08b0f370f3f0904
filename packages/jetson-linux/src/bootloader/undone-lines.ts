import type { Catalogue, Finding } from '@sdk/core';
import type { DeviceTree, DtNode, DtProperty, SourceLocation } from '@sdk/dt';

export const findings: Catalogue = {
  'bootloader-undoes-line': {
    summary: 'A fragment that the bootloader applies replaces a value of yours',
    explanation:
      "A Jetson's bootloader applies overlay and `plugin-manager` fragments, chosen by the board's IDs and ODMDATA, on " +
      'top of the tree that was flashed. Linux sees their value and not yours, and nothing says so. Set the value in an ' +
      'overlay that comes later in `OVERLAY_DTB_FILE`, or take it out of the fragment.',
  },
};

/** NVIDIA's fragments only lower these from NVIDIA's trees, so a lower value is the carrier's, even in a blob. */
const LIMITS = ['max-link-speed', 'nvidia,max-speed'];
/** Mainline's files have no copyright line, and are named by part numbers alone. */
const STOCK_NAME = /(^|[/\\])tegra\d+([-+]p?\d{4})*\.dtsi?$/;
const HEADER_LINES = 6;

function isUsers(tree: DeviceTree, at: SourceLocation): boolean {
  const header = Array.from({ length: HEADER_LINES }, (_, index) => tree.sourceLine({ ...at, line: index + 1 }));
  if (STOCK_NAME.test(at.file) || header.some((line) => /copyright.*nvidia/i.test(line ?? ''))) return false;
  // A decompiled tree has everybody's lines in one file.
  return tree.root.property('compatible')?.locations[0]?.file !== at.file || tree.root.locations.length > 1;
}

/** Undefined for a value that would say nothing in a message, such as a phandle. */
function valueOf({ node, name, bytes }: DtProperty): string | undefined {
  const text = node.string(name);
  if (text?.length === bytes.length - 1 && /^[ -~]+$/.test(text)) return `"${text}"`;
  return bytes.length === 4 && /speed|lanes|volt|companion/.test(name) ? `<${node.u32(name)}>` : undefined;
}

interface UndoneLine {
  readonly fragment: DtNode;
  readonly old: DtProperty;
  /** The rest is noted at once, since `old` may be changed in place. */
  readonly bytes: string;
  readonly shown?: string;
  readonly location?: SourceLocation;
}

/** The values of the user's that conditional fragments replace. */
export class UndoneLines {
  private readonly undone: UndoneLine[] = [];

  /** To be called before `contents` goes into `target`. */
  watch(fragment: DtNode, contents: DtNode, target: DtNode): void {
    for (const { name, locations } of contents.properties) {
      const old = target.property(name);
      if (!old || name.endsWith('phandle')) continue;
      const location = old.locations.at(-1);
      if (location && location.file === locations.at(-1)?.file) continue;
      const isRaised = LIMITS.includes(name) && (contents.u32(name) ?? 0) > (target.u32(name) ?? 0);
      if (isRaised || (location && isUsers(target.tree, location)))
        this.undone.push({ fragment, old, bytes: old.bytes.join(), shown: valueOf(old), location });
    }
    for (const child of contents.children) {
      const real = target.child(child.name);
      if (real) this.watch(fragment, child, real);
    }
  }

  /** Those that nothing later has put right, in the tree that Linux gets. */
  *findingsIn(tree: DeviceTree): Iterable<Finding> {
    for (const { fragment, old, bytes, shown, location } of this.undone) {
      const node = tree.find(old.node.path);
      const now = node?.property(old.name);
      if (!node || !now || now.bytes.join() === bytes) continue;
      const overlay = fragment.tree.root.string('overlay-name');
      const owner = fragment.parent?.parent ? fragment.parent.path : overlay ? `"${overlay}"` : 'an overlay';
      const change = shown && valueOf(now) ? ` from ${shown} to ${valueOf(now)}` : '';
      yield {
        id: 'bootloader-undoes-line',
        severity: 'warning',
        message: `the bootloader changes ${old.name} of ${node.name}${change}, by ${fragment.name} of ${owner}`,
        at: { node, property: old.name, location },
        fix: fragment.parent?.parent
          ? `change ${old.name} in ${fragment.path} too, or delete that fragment`
          : `set ${old.name} in an overlay that comes after that one in OVERLAY_DTB_FILE`,
      };
    }
  }
}
