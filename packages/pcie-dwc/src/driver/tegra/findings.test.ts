import { Scope } from '@sdk/core';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { audit } from './audit.js';
import { getLane } from './resources.js';
import { noteUphyUser } from './uphy-users.js';

const CHIP = {
  name: 'tegra234',
  controllers: [{ id: 4, appl: 0x1000, width: 4, interrupt: 51, apertures: [], uphy: 'hsio' }],
  lanes: [],
};

/** C4, correct but for `edit`, and a neighbour. No driver runs. */
function board(edit = '') {
  const { device } = bootSnippet(`
    gic: gic { interrupt-controller; #interrupt-cells = <3>; #address-cells = <0>; };
    bpmp: bpmp { }; p0: p0 { #phy-cells = <0>; }; p1: p1 { #phy-cells = <0>; };
    other { compatible = "other"; };
    c4: pcie@1000 {
      compatible = "nvidia,tegra234-pcie"; reg = <0x1000 0x100>; reg-names = "appl"; nvidia,bpmp = <&bpmp 4>;
      #address-cells = <3>; #size-cells = <2>; vddio-pex-ctl-supply = <&bpmp>;
      interrupts-extended = <&gic 0 51 4>, <&gic 0 52 4>; interrupt-names = "intr", "msi";
      #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 0>; interrupt-map = <0 0 0 0 &gic 0 51 4>;
      num-lanes = <2>; phys = <&p0>, <&p1>; phy-names = "p2u-0", "p2u-1";
    }; }; &c4 { ${edit}`);
  const c4 = device('&c4');
  return { c4, other: device('/other'), findings: () => [...audit(c4, CHIP)] };
}

it('finds nothing in a correct node', () => expect(board().findings()).toEqual([]));

describe("a controller with another's ID", () => {
  it.each([
    ['is running', ['pcie@1000', 'other']],
    ['starts later', ['pcie@1000']],
  ])('affects, if that one %s, %j', (when, affected) => {
    const { c4, other, findings } = board('nvidia,bpmp = <&bpmp 1>;');
    const powerUp = (device) => Scope.attempt((scope) => noteUphyUser(device, 1, scope));
    if (when === 'is running') powerUp(other);
    powerUp(c4).close();
    if (when === 'starts later') powerUp(other);
    expect(findings()).toMatchObject([{ id: 'pcie-wrong-controller-id', affects: affected.map((name) => ({ name })) }]);
  });
});

describe('more names than lanes', () => {
  const NAMES = 'phy-names = "p2u-0", "p2u-1", "p2u-2", "p2u-3";';

  it('may be fixed on either side', () => {
    const fix = 'set phy-names = "p2u-0", "p2u-1", or list all 4 lanes in phys';
    const finding = expect.objectContaining({ id: 'resource-not-listed', fix });
    expect(() => getLane(board(NAMES).c4, 2, 4)).toThrow(expect.objectContaining({ errno: 'ENODEV', finding }));
  });

  it('are not counted as lanes', () => {
    expect(board(NAMES).findings()).toEqual([]);
    expect(board(`${NAMES} num-lanes = <1>;`).findings()).toMatchObject([
      { id: 'pcie-lanes-unused', message: expect.stringMatching(/^2 lanes/) },
    ]);
  });
});

describe('INTx', () => {
  it.each([
    ['interrupt-map-mask = <0 0 0 7>;', 'interrupt-map-mask'],
    ['/delete-property/ interrupt-map-mask;', 'interrupt-map-mask'],
    ['interrupt-map = <0 0 0 0 &gic 0 45 4>;', 'interrupt-map'],
    ['interrupt-map = <0 0 0 1 &gic 0 51 4>; interrupt-map-mask = <0 0 0 7>;', undefined],
  ])('with %s is blamed on %s', (edit, property) => {
    expect(board(edit).findings()).toMatchObject(property ? [{ id: 'pcie-intx-misrouted', at: { property } }] : []);
  });
});
