import { fileURLToPath } from 'node:url';
import { compile, decompile, readBlob } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';

/** A regulator, a clock and ten devices. In every tenth group, one device waits for a disabled rail. */
function groupOf(group: number): string {
  let nodes = `rail${group}: rail-${group} { compatible = "regulator-fixed"; regulator-name = "R${group}"; status = "${group % 10 ? 'okay' : 'disabled'}"; };`;
  nodes += `clock${group}: clock-${group} { compatible = "vendor,clock"; #clock-cells = <1>; };`;
  for (let index = 0; index < 10; index++) {
    const supply = index === 0 || group % 10 ? `vdd-supply = <&rail${group}>;` : '';
    nodes += `block-${group}-${index} { compatible = "vendor,block${index}"; clocks = <&clock${group} 0>, <&clock${group} 1>;
      clock-names = "bus", "core"; ${supply} vendor,tuning = <${'0x1234 '.repeat(24)}>; };`;
  }
  return nodes;
}

/** The demo carrier, and as many devices as make it the size of a vendor's blob. */
export function largeBlob(kilobytes: number): Uint8Array {
  const tree = loadTree(fileURLToPath(new URL('../../apps/demo-board/boards/carrier.dts', import.meta.url)));
  const base = decompile(readBlob(tree.toBlob()));
  const blobOf = (length: number) =>
    compile(`${base}\n/ { ${Array.from({ length }, (_, group) => groupOf(group)).join('')} };`).toBlob();
  for (let groups = 1; ;) {
    const blob = blobOf(groups);
    const missing = kilobytes * 1000 - blob.length;
    if (missing <= 0) return blob;
    // A group takes less than 3 kB, so this never overshoots by more than one.
    groups += Math.ceil(missing / 3000);
  }
}
