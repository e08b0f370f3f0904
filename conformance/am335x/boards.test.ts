import { boot } from '@sdk/board';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { stockBoards, stockTree } from '../support/stock-board.js';

const BOARDS = stockBoards('arm/boot/dts/ti/omap').filter((board) => board.includes('/am335x-'));

describeWith(['linux'], 'the stock boards of the AM335x', () => {
  it('have a device on each port that can be a host, and are a device on each other', () => {
    expect(BOARDS).toHaveLength(37);
    for (const board of BOARDS) {
      const tree = stockTree(board);
      const { usb, usbRoles = [] } = boot(tree).report();
      const ports = tree.nodes().filter(({ enabled, compatible }) => enabled && compatible.includes('ti,musb-am33xx'));
      const allBut = (mode) => ports.filter((port) => port.string('dr_mode') !== mode).map(({ path }) => path);
      const gadgets = usbRoles.filter(({ role, status }) => role === 'device' && status === 'works');
      const controllers = [usb, gadgets].map((list) => list.map(({ controller }) => controller).sort());
      expect(controllers, board).toEqual([allBut('peripheral'), allBut('host')]);
    }
  });
});
