import { boot, BootTrace } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import { describe, expect, it } from 'vitest';
import { editedBoard } from './test-support.js';

const LENGTH = 3000;

/** The carrier, with the VBUS switch of its socket at the end of a chain of rails. */
function chainedBoard({ each, isBackwards, head = '' }) {
  const rails = Array.from({ length: LENGTH }, (_, at) => {
    const input = at > 0 ? `vin-supply = <&r${at - 1}>;` : head;
    return `r${at}: rail-${at} { compatible = "regulator-fixed"; regulator-name = "R${at}"; ${each} ${input} };`;
  });
  if (isBackwards) rails.reverse();
  return editedBoard('carrier.dts', `/ { ${rails.join('\n')} }; &vbus_socket { vin-supply = <&r${LENGTH - 1}>; };`);
}

describe.each([
  { kind: 'always-on', each: 'regulator-always-on;', isBackwards: true },
  { kind: 'unswitched', each: '', isBackwards: false },
  { kind: 'switched', each: 'gpio = <&gpio PIN(A, 3) ACTIVE_HIGH>; enable-active-high;', isBackwards: true },
])('a chain of 3,000 $kind rails', (shape) => {
  it('powers the socket at its end, and is let go when its head is unbound, and on shutdown', () => {
    const tree = chainedBoard(shape);
    const board = boot(tree, { wiring: parseWiring(startingWiring(tree)) });
    const { kernel } = board;
    const ports = () => board.report().usb.map(({ port }) => port);
    expect(board.report().findings).toEqual([]);
    expect(ports()).toContain('usb3-0');

    const [head, last] = [0, LENGTH - 1].map((at) => kernel.topology.ownerOf(tree.find(`/rail-${at}`)));
    kernel.unbind(head);
    expect(last.status).toBe('deferred');
    kernel.bind(head);
    expect(last.status).toBe('bound');
    kernel.shutdown();
    expect([...kernel.countsInUse]).toEqual([]);
  }, 60_000);

  it('blames a disabled head once, and draws it without the rails between', () => {
    const trace = new BootTrace();
    const board = boot(chainedBoard({ ...shape, head: 'status = "disabled";' }), trace.hooks);
    const { report, diagrams } = board.inspect(trace);
    expect(report.findings.map(({ id }) => id)).toEqual(['supplier-disabled']);
    expect(board.explain(board.tree.find('&usb_host')).chain.at(-1)).toMatchObject({ path: '/rail-0' });
    const titles = diagrams.usb.parts.map(({ title }) => title);
    expect(titles.filter((title) => /^R\d+$/.test(title))).toEqual(['R0']);
  }, 60_000);
});
