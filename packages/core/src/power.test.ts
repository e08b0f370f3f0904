import { describe, expect, it } from 'vitest';
import { DeviceError, Hold, PowerDomain, providePowerDomains, Scope, UseCount } from './index.js';
import { bareDevice, bootTree, errno } from './test-support.js';

describe('UseCount', () => {
  it('reaches the provider only for the first and the last user', () => {
    const calls = [];
    const count = new UseCount(bareDevice().kernel, 'x', {
      start: () => calls.push('start'),
      stop: () => calls.push('stop'),
    });
    const scope = new Scope();
    const release = count.use(scope);
    count.use(scope);
    release();
    release();
    expect([calls, count.count]).toEqual([['start'], 1]);
    scope.close();
    expect([calls, count.count]).toEqual([['start', 'stop'], 0]);
  });

  it('undoes a start that fails half way', () => {
    const { kernel, scope } = bareDevice();
    const inner = new UseCount(kernel, 'inner');
    const outer = new UseCount(kernel, 'outer', {
      start(own) {
        inner.use(own);
        throw new DeviceError('EIO', 'no');
      },
    });
    expect(() => outer.use(scope)).toThrow(errno('EIO'));
    expect([outer.count, inner.count, kernel.countsInUse.size]).toEqual([0, 0, 0]);
  });

  it('keeps a user whose stop fails, until its device goes', () => {
    const device = bareDevice();
    const stop = () => {
      throw new DeviceError('EIO', 'stuck');
    };
    const count = new UseCount(device.kernel, 'x', { stop });
    const hold = new Hold(device, count);
    hold.take();
    expect(() => hold.give()).toThrow('stuck');
    expect(count.count).toBe(1);
    device.kernel.shutdown();
    expect(count.count).toBe(0);
  });

  it('refuses a release too many, and a use by a device that has gone', () => {
    const device = bareDevice();
    const count = new UseCount(device.kernel, 'x');
    const hold = new Hold(device, count);
    expect(() => hold.give()).toThrow(errno('EINVAL'));
    device.kernel.shutdown();
    expect(() => hold.take()).toThrow(errno('ENODEV'));
    expect(count.count).toBe(0);
  });
});

describe('runtime PM', () => {
  function board(probeChild, status = 'okay') {
    const events = [];
    const noting = (name) => ({ resume: () => events.push(`${name} up`), suspend: () => events.push(`${name} down`) });
    const booted = bootTree(
      `pd: pd { compatible = "pd"; #power-domain-cells = <0>; status = "${status}"; };
       parent { compatible = "parent"; child { compatible = "child"; power-domains = <&pd>; }; };`,
      {
        pd(device) {
          const { resume: on, suspend: off } = noting('domain');
          const domain = new PowerDomain(device, 'island', { on, off });
          providePowerDomains(device, () => domain);
        },
        parent: (device) => device.pm.enable(noting('parent')),
        child: (device) => probeChild(device, noting('child')),
      },
    );
    return { ...booted, events, child: booted.device('/parent/child') };
  }

  it('wakes the parent and the domain first, and lets them sleep last', () => {
    const { events, child } = board((device, callbacks) => device.pm.enable(callbacks));
    expect(events.splice(0)).toEqual(['domain up', 'domain down']);
    child.pm.get();
    child.pm.put();
    expect(events).toEqual(['parent up', 'domain up', 'child up', 'child down', 'domain down', 'parent down']);
  });

  it('keeps the lone domain of a driver without runtime PM on until it is removed', () => {
    const { events, kernel } = board(() => {});
    expect(events).toEqual(['domain up']);
    kernel.shutdown();
    expect(events).toEqual(['domain up', 'domain down']);
  });

  it('gives up on a domain that never comes, with ETIMEDOUT', () => {
    const { child } = board(() => {}, 'disabled');
    expect([child.status, child.error.errno, child.missing.supplier.name]).toEqual(['failed', 'ETIMEDOUT', 'pd']);
  });
});
