import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { register } from '@sdk/core';
import { compile, readBlob } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { describe, expect, it } from 'vitest';
import { boot, BootTrace } from './index.js';
import { treeOf } from './test-support.js';
import { parseWiring } from './wiring.js';

const CARRIER = fileURLToPath(new URL('../../../apps/demo-board/boards/carrier.dts', import.meta.url));

function inspected(tree, options = {}) {
  const trace = new BootTrace();
  return boot(tree, { ...options, ...trace.hooks }).inspect(trace);
}

/** The demo carrier, after `edit` has changed its nodes by label. */
function carrier(edit = (_node) => {}) {
  const tree = loadTree(CARRIER);
  edit((label) => tree.find(`&${label}`));
  return tree;
}

const named = ({ kind, title }) => `${kind} ${title}`;
const linksOf = ({ parts, links }, state?) =>
  links
    .filter((link) => !state || link.state === state)
    .map(({ from, to }) => `${named(parts[from])} > ${named(parts[to])}`);
const partOf = ({ parts }, name) => parts.find((part) => named(part) === name);
const deviceOf = ({ devices }, name) => devices.find(({ path }) => path.endsWith(name));

describe('the USB diagram', () => {
  it('leads from the supply of a socket, by both of its ports and lanes, to its controller', () => {
    const { usb } = inspected(carrier()).diagrams;
    expect(linksOf(usb, 'intact')).toEqual(
      expect.arrayContaining([
        'supply VBUS_SOCKET > connector usb2-1 + usb3-0',
        'connector usb2-1 + usb3-0 > port usb2-1',
        'connector usb2-1 + usb3-0 > port usb3-0',
        'port usb3-0 > lane usb3-0',
        'lane usb3-0 > controller usb@3610000',
        'lane usb2-0 > controller usb@3550000',
      ]),
    );
    expect(linksOf(usb, 'intact')).toEqual(linksOf(usb));
    expect(usb.pads[partOf(usb, 'lane usb3-0').pad].title).toBe('usb3');
    expect(partOf(usb, 'supply VBUS_HEADER').details).toContain('active low, is low');
    expect(partOf(usb, 'connector usb2-1 + usb3-0').state).toBe('up');
    expect(partOf(usb, 'connector usb2-0').state).toBe('idle');
    expect(partOf(usb, 'port usb2-3')).toBeUndefined();
  });

  const off = (label) => (node) => node(label).set('status', 'disabled');
  const without = (node) => {
    node('usb_host').set('phys', node('usb_host').cells('phys').slice(0, 2));
    node('usb_host').set('phy-names', ['usb2-1', 'usb2-2']);
  };
  describe.each([
    ['source', (tree) => tree],
    ['a blob', (tree) => readBlob(tree.toBlob())],
  ])('of %s', (_form, formOf) => {
    it.each([
      [
        'a wrong companion',
        (node) => node('usb3_port0').set('nvidia,usb2-companion', [3]),
        'connector usb2-3 + usb3-0 > port usb2-3',
      ],
      ['a lane that is not listed', without, 'lane usb3-0 > controller usb@3610000'],
      [
        'a lane that is no PHY',
        (node) => node('usb3_lane0').delete('#phy-cells'),
        'lane usb3-0 > controller usb@3610000',
      ],
      ['a disabled lane', off('usb3_lane0'), 'port usb3-0 > lane usb3-0'],
      ['a disabled supply', off('vbus_header'), 'supply VBUS_HEADER > connector usb2-2'],
      ['a disabled supply of a supply', off('vdd_5v'), 'supply CARRIER_5V > supply VBUS_SOCKET'],
      ['a disabled GPIO controller', off('gpio'), 'supplier gpio@2200000 > supply VBUS_SOCKET'],
      ['a disabled clock controller', off('bpmp'), 'provider padctl@3520000 > supplier bpmp'],
    ])('marks the link that %s breaks', (_what, edit, link) => {
      const { usb } = inspected(formOf(carrier(edit))).diagrams;
      expect(linksOf(usb, 'broken')).toContain(link);
      expect(linksOf(usb, 'broken').join()).not.toContain('lane usb2-2');
    });
  });

  it('blames a controller for its own mistake, and breaks no link', () => {
    const { usb } = inspected(carrier((node) => node('usb_host').delete('clock-names'))).diagrams;
    expect(partOf(usb, 'controller usb@3610000')).toMatchObject({ state: 'down', findings: [0] });
    expect(partOf(usb, 'connector usb2-2').details).toContain('its controller is down');
    expect(linksOf(usb, 'broken')).toEqual([]);
  });

  it('shows where the wiring file has another enable line than the tree', () => {
    const wiring = parseWiring(readFileSync(CARRIER.replace('.dts', '.wiring.yaml'), 'utf8'), 'board.yaml');
    const inverted = carrier((node) => node('vbus_socket').delete('enable-active-high'));
    const [sound, { usb }] = [carrier(), inverted].map((tree) => inspected(tree, { wiring }).diagrams);
    expect(partOf(usb, 'supply VBUS_SOCKET').details).toContain('but wired to PA.00 of &gpio, active high');
    expect(linksOf(usb, 'broken')).toEqual(['supply VBUS_SOCKET > connector USB 3 socket']);
    expect(partOf(sound.usb, 'supply VBUS_SOCKET').details.join()).not.toContain('wired');
    expect(partOf(sound.usb, 'connector USB 3 socket').details).toContain('super speed');
  });

  it('names connectors as the wiring file does', () => {
    const wiring = parseWiring('version: 1\nusb:\n  - name: J5\n    ports: [usb2-1, usb3-0]\n', 'board.yaml');
    expect(linksOf(inspected(carrier(), { wiring }).diagrams.usb)).toContain('connector J5 > port usb3-0');
  });
});

describe('a chip that is not modelled', () => {
  const { diagrams } = inspected(
    treeOf(`/ {
      vbus: vbus { compatible = "regulator-fixed"; regulator-name = "VBUS"; };
      a: phy-a { compatible = "x,phy"; #phy-cells = <0>; phy-supply = <&vbus>; };
      b: phy-b { compatible = "x,phy"; #phy-cells = <0>; status = "disabled"; };
      usb { compatible = "x,usb"; phys = <&a>; hub { compatible = "usb5e3,610"; }; };
      xhci { compatible = "x,usb"; status = "disabled"; };
      pcie { compatible = "x,pcie"; device_type = "pci"; phys = <&a>, <&b>; };
    };`),
  );

  it('is drawn from its tree, as assumed', () => {
    expect(linksOf(diagrams.usb)).toEqual(['phy phy-a > controller usb', 'supply VBUS > phy phy-a']);
    expect(partOf(diagrams.usb, 'controller usb').state).toBe('assumed');
    expect(diagrams.usb.unused).toEqual(['/xhci']);
  });

  it('has the one PHY of a list that is disabled marked', () => {
    expect(linksOf(diagrams.pci, 'broken')).toEqual(['phy phy-b > controller pcie']);
  });
});

describe('a device', () => {
  const inspection = inspected(carrier());

  it('has its suppliers, and those of the nodes under it', () => {
    expect(deviceOf(inspection, 'padctl@3520000').suppliers).toContainEqual(
      expect.objectContaining({ property: 'ports/usb2-1/vbus-supply', device: '/regulator-vbus-socket' }),
    );
  });

  it('has the log of what appears on its bus', () => {
    const line = inspection.log.find(({ source }) => source === 'usb usb3-0');
    expect(line.device).toBe('/soc/usb@3610000');
  });

  it('has its register accesses, decoded and in order of time', () => {
    const { first } = deviceOf(inspection, 'usb@3610000').registers;
    expect(first).toContainEqual(
      expect.objectContaining({ access: 'write', register: 'USBCMD', fields: expect.objectContaining({ run: 1 }) }),
    );
    const times = first.map(({ timeNs }) => timeNs);
    expect(times).toEqual(times.toSorted((one, other) => one - other));
  });

  it('probes after its suppliers on the timeline', () => {
    const [padctl, host] = ['/soc/padctl@3520000', '/soc/usb@3610000'].map((path) =>
      inspection.timeline.find(({ device }) => device === path),
    );
    expect(padctl.deferrals).toBeGreaterThan(0);
    expect(host.startNs).toBeGreaterThanOrEqual(padctl.endNs);
    expect(host.endNs).toBeGreaterThan(host.startNs);
  });

  it('is plain data', () => {
    expect(JSON.parse(JSON.stringify(inspection))).toEqual(inspection);
  });
});

describe('a register trace', () => {
  function traceOf(values) {
    const trace = new BootTrace();
    const board = boot(compile('/dts-v1/; / { a { compatible = "x,a"; }; };'), trace.hooks);
    const [device] = board.kernel.devices;
    for (const value of values) trace.hooks.onRegisterAccess(device, 'write', register('DATA', 0, {}), value);
    return board.inspect(trace).devices[0].registers;
  }

  it('counts an access that is repeated', () => {
    expect(traceOf([1, 1, 1, 2]).first.map(({ value, times }) => [value, times])).toEqual([
      [1, 3],
      [2, 1],
    ]);
  });

  it.each([500, 501, 1000, 12_345])('keeps both ends of %i accesses, and counts the rest', (count) => {
    const values = Array.from({ length: count }, (_, index) => index);
    const { first, omitted, last } = traceOf(values);
    expect([...first, ...last].map(({ value }) => value)).toEqual([...values.slice(0, 250), ...values.slice(-250)]);
    expect(omitted).toBe(count - 500);
  });
});
