import { compile } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { DeviceError, driverWithVariants, formatLogEntry, Kernel, Providers } from './index.js';
import { bootTree, fakePlatform } from './test-support.js';

const WIDGETS = {
  name: 'widgets',
  create: () =>
    new Providers({
      noun: 'widget',
      list: { property: 'widgets', cells: '#widget-cells', names: 'widget-names' },
      whenUnlisted: 'ENOENT',
    }),
};
const provider = (device) =>
  device.kernel.service(WIDGETS).add(device, ({ args: [id] }) => {
    if (id > 3) throw new DeviceError('EINVAL', 'it has widgets 0 to 3');
    return id;
  });
const consumer = (request) => (device) => device.kernel.service(WIDGETS).get(device, request);
const PROVIDER = 'p: provider { compatible = "provider"; #widget-cells = <1>; };';

describe('matching', () => {
  it('makes a device of every node with a compatible, unless the caller refuses it', () => {
    const source = '/dts-v1/; / { a { compatible = "a"; }; plugin-manager { b { compatible = "b"; }; }; };';
    const namesWith = (accepts) => {
      const kernel = new Kernel(fakePlatform());
      kernel.addTree(compile(source, { file: '/board.dts' }), accepts);
      return [...kernel.devices].map(({ name }) => name);
    };
    expect(namesWith(undefined)).toEqual(['a', 'b']);
    expect(namesWith(({ name }) => name !== 'a')).toEqual(['b']);
  });

  it('takes the most specific compatible that has a driver, with its variant', () => {
    const seen = [];
    const driver = driverWithVariants({
      name: 'v',
      variants: { old: 1, new: 2 },
      probe: (_, variant) => seen.push(variant),
    });
    bootTree('a { compatible = "newest", "new", "old"; };', { driver });
    expect(seen).toEqual([2]);
  });

  it('matches platform data by name, and leaves the unknown unmatched', () => {
    const kernel = new Kernel(fakePlatform(), { drivers: [{ name: 'uart', probe() {} }] });
    const devices = ['uart', 'other'].map((name) => kernel.addDevice({ name }));
    kernel.settle();
    expect(devices.map(({ status }) => status)).toEqual(['bound', 'unmatched']);
  });

  it('never probes under a disabled node', () => {
    const { device } = bootTree('bus { status = "disabled"; a { compatible = "a"; }; };', { a() {} });
    expect(device('/bus/a').status).toBe('disabled');
  });
});

describe('deferral', () => {
  it('retries a consumer that comes before its provider', () => {
    const { device } = bootTree(`c { compatible = "c"; widgets = <&p 1>; }; ${PROVIDER}`, { provider, c: consumer() });
    expect(device('/c').status).toBe('bound');
    expect([...device('/c').suppliers]).toEqual([device('/provider')]);
  });

  it('ends, and says what is waited for and where that is written', () => {
    const { device } = bootTree(`c { compatible = "c"; widgets = <&p 1>; }; ${PROVIDER}`, { c: consumer() });
    expect(device('/c').status).toBe('deferred');
    expect(device('/c').missing.supplier.path).toBe('/provider');
    expect(device('/c').missing.via).toMatchObject({ property: 'widgets', cell: 0 });
  });

  it('holds a probe back for a failed supplier that the driver would not even ask for', () => {
    const fail = () => {
      throw new DeviceError('EIO', 'broken');
    };
    const body = 'c { compatible = "c"; clocks = <&k>; }; k: k { compatible = "k"; #clock-cells = <0>; };';
    const { device, kernel } = bootTree(body, { c() {}, k: fail });
    expect([device('/c').status, device('/k').status]).toEqual(['deferred', 'failed']);
    expect(formatLogEntry(kernel.log[0])).toBe('[    0.000000] k k: broken; probe failed with EIO (-5)');
  });

  it('does not hold it back for a disabled supplier, or one in a cycle', () => {
    const { kernel } = bootTree(
      `a: a { compatible = "x"; #clock-cells = <0>; clocks = <&b>, <&off>; };
       b: b { compatible = "x"; #clock-cells = <0>; clocks = <&a>; };
       off: off { compatible = "x"; #clock-cells = <0>; status = "disabled"; };`,
      { x() {} },
    );
    expect([...kernel.devices].map(({ status }) => status)).toEqual(['bound', 'bound', 'disabled']);
  });

  it('sees a cycle through a provider that lacks its cell count', () => {
    const { kernel } = bootTree(
      `a: a { compatible = "x"; clocks = <&b>; };
       b: b { compatible = "x"; #clock-cells = <0>; clocks = <&a 1>; };`,
      { x() {} },
    );
    expect(kernel.topology.inCycle(...kernel.devices)).toBe(true);
  });

  it('probes a chain of thousands without running out of stack', () => {
    const nodes = Array.from(
      { length: 5000 },
      (_, n) => `n${n}: n${n} { compatible = "x"; vin-supply = <&n${Math.max(n - 1, 0)}>; };`,
    );
    const { kernel } = bootTree(nodes.join(''), { x() {} });
    expect([...kernel.devices].every(({ status }) => status === 'bound')).toBe(true);
  });

  it('finds a provider through a lookup table, whichever is added first', () => {
    const kernel = new Kernel(fakePlatform());
    const got = [];
    kernel.addDevice({
      name: 'c',
      lookups: { widgets: [{ name: 'left', provider: 'p', args: [2] }] },
      driver: { name: 'c', probe: (device) => got.push(consumer({ name: 'left' })(device).item) },
    });
    kernel.addDevice({ name: 'p', driver: { name: 'p', probe: provider } });
    kernel.settle();
    expect(got).toEqual([2]);
  });
});

describe('a failed request', () => {
  it.each([
    ['widgets = <&p 9>;', {}, 'EINVAL', 'bad-specifier', 'widgets'],
    ['widgets = <&p>;', {}, 'EINVAL', 'malformed-property', 'widgets'],
    ['', {}, 'ENOENT', 'resource-not-listed', 'widgets'],
    ['widgets = <&p 1>; widget-names = "lefts";', { name: 'left' }, 'ENOENT', 'resource-not-listed', 'widget-names'],
  ])('%s is blamed on its property', (properties, request, errno, id, property) => {
    const { device } = bootTree(`${PROVIDER} c { compatible = "c"; ${properties} };`, {
      provider,
      c: consumer(request),
    });
    expect(device('/c').error).toMatchObject({ errno, finding: { id, at: { property } } });
    expect(device('/c').error.finding.fix).toBeTruthy();
  });
});

describe('removal', () => {
  it('releases in reverse, also when the probe fails and one release fails too', () => {
    const released = [];
    const probe = (device) => {
      device.onRelease(() => released.push(1));
      device.onRelease(() => {
        throw new DeviceError('EIO', 'stuck');
      });
      device.onRelease(() => released.push(3));
      throw new DeviceError('ENODEV', 'gone');
    };
    const { device } = bootTree('a { compatible = "a"; };', { a: probe });
    expect(released).toEqual([3, 1]);
    expect(device('/a').error.errno).toBe('ENODEV');
  });

  it('removes consumers first, and brings them back with their provider', () => {
    const released = [];
    const noting = (probe) => (device) => (probe(device), device.onRelease(() => released.push(device.name)));
    const { kernel, device } = bootTree(`${PROVIDER} c { compatible = "c"; widgets = <&p 1>; };`, {
      provider: noting(provider),
      c: noting(consumer()),
    });
    kernel.unbind(device('/provider'));
    expect(released).toEqual(['c', 'provider']);
    kernel.settle();
    expect(device('/c').status).toBe('deferred');
    kernel.bind(device('/provider'));
    expect(device('/c').status).toBe('bound');
  });

  it('refuses to unbind a pinned provider while it is held', () => {
    const pinned = { name: 'p', compatible: ['provider'], probe: provider, pinnedByConsumers: true };
    const { kernel, device } = bootTree(`${PROVIDER} c { compatible = "c"; widgets = <&p 1>; };`, {
      pinned,
      c: consumer(),
    });
    expect(() => kernel.unbind(device('/provider'))).toThrow('provider is held by c');
    kernel.unbind(device('/c'));
    kernel.unbind(device('/provider'));
    expect(device('/provider').status).toBe('unbound');
  });

  it("takes a driver's children and queued work with it", () => {
    const ran = [];
    const child = { name: 'child', probe() {} };
    const { kernel, device } = bootTree('a { compatible = "a"; };', {
      a: (parent) => parent.kernel.addDevice({ name: 'child', parent, driver: child }),
    });
    expect(kernel.devices.size).toBe(2);
    device('/a').queueWork(() => ran.push('work'));
    kernel.unbind(device('/a'));
    kernel.settle();
    expect([kernel.devices.size, ran]).toEqual([1, []]);
  });

  it('lets a bug in a driver through, and does not take it for a verdict', () => {
    const bug = () => null.property;
    expect(() => bootTree('a { compatible = "a"; };', { a: bug })).toThrow(TypeError);
  });
});
