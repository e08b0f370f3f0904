import { boot } from '@sdk/board';
import { bootKernel } from '@sdk/linux';
import { expect, it } from 'vitest';
import { NEEDS, readKernel } from '../linux/guest.js';
import { describeWith } from '../support/needs.js';
import { stockBoards, stockTree } from '../support/stock-board.js';

const BOARDS = stockBoards('arm/boot/dts/allwinner', 'arm64/boot/dts/allwinner').filter((board) =>
  /\/sun(4i-a10|7i-a20|8i-h2-plus|8i-h3|50i-(a64|h5|h64?))-/.test(board),
);

describeWith(['linux'], 'the stock boards of Allwinner', () => {
  it('have a device on each enabled EHCI and DWC3, and on each MUSB of an A10 or A20', () => {
    expect(BOARDS).toHaveLength(119);
    const ids = new Set();
    // A dead port on any of the rest is an error, which boards/stock-errors.test.ts would list.
    for (const board of BOARDS.filter((_, index) => index % 5 === 0)) {
      const tree = stockTree(board);
      const { usb, devices, findings } = boot(tree).report();
      const isHost = ({ enabled, compatible }) =>
        enabled && compatible.some((name) => /^(generic-ehci|snps,dwc3|allwinner,sun4i-a10-musb)$/.test(name));
      const hosts = tree.nodes().filter(isHost);
      expect(usb.map(({ controller }) => controller).sort(), board).toEqual(hosts.map(({ path }) => path).sort());
      expect(devices.filter(({ status }) => status === 'failed' || status === 'deferred')).toEqual([]);
      for (const { id } of findings) ids.add(id);
    }
    expect(
      [...ids].filter((id) => !/^(sunxi-otg-(held-as-host|hosts-disabled)|usb-companion-disabled)$/.test(id)),
    ).toEqual([]);
  });
});

describeWith(['linux', ...NEEDS], "Linux's MUSB driver", () => {
  // The A33's PHY driver does not route port 0 away, so the A64's MUSB is the host, as on an A10.
  it('is a host while the ID pin is low, and then a gadget', async () => {
    const tree = stockTree(
      'arch/arm64/boot/dts/allwinner/sun50i-a64-pine64-plus.dts',
      `/ { vbus: vbus { compatible = "regulator-fixed"; regulator-name = "otg-vbus"; gpio = <&pio 3 7 0>; enable-active-high; }; };
       &usbphy { compatible = "allwinner,sun8i-a33-usb-phy"; usb0_vbus-supply = <&vbus>;
                 usb0_id_det-gpios = <&pio 7 9 0>; usb0_vbus_det-gpios = <&pio 3 6 0>; };
       &usb_otg { dr_mode = "otg"; };
       ${['ehci0', 'ohci0', 'ehci1', 'ohci1'].map((label) => `&${label} { status = "disabled"; };`).join(' ')}`,
    );
    const { linux } = await bootKernel(tree, { kernel: readKernel() });
    expect(linux).toMatchObject({
      end: 'done',
      disagreements: [],
      usb: [{ productId: 1 }],
      gadgets: [{ port: 'usb0' }],
    });
  });
});
