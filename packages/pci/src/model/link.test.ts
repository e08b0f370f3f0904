import { Net, Pin } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import { nvmeNamespaces, Pci, retrainLink } from '../index.js';
import { bootHost, buildHost } from '../test-support.js';
import { addPciSlot, NvmeDisk, pciSlots } from './index.js';

/** Lanes are plain names here; those that start with "dead" are. */
function bench({ state, card = new NvmeDisk(), ...wiring } = {}) {
  const { sim, port, controls } = buildHost(state);
  const states = [];
  port.link.state.onChange((entered) => states.push(`${entered} ${port.link.status?.gen ?? '-'}`));
  const whyLaneDead = (lane) => (lane.startsWith('dead') ? `${lane} is off` : undefined);
  const slot = addPciSlot(sim, { name: 'J1', port, whyLaneDead, ...wiring });
  slot.plug(card);
  const settle = (change = {}) => {
    Object.assign(controls, change);
    port.update();
    sim.time.advance(50_000_000);
    return slot.link ? `Gen ${slot.link.gen} x${slot.link.width}` : 'down';
  };
  return { sim, port, slot, states, settle };
}

describe('a link', () => {
  it('trains to Gen 1, changes speed through Recovery, and then sets no alarm', () => {
    const { states, settle, sim } = bench();
    expect(settle()).toBe('Gen 4 x4');
    expect(states).toEqual(['polling -', 'configuration -', 'L0 1', 'recovery 1', 'L0 4']);
    expect(sim.time.nextAlarm).toBe(Infinity);
  });

  it.each([
    ['Gen 2 x8', { card: new NvmeDisk({ link: { gen: 2, width: 16 } }) }, undefined],
    ['Gen 4 x2', { state: { width: 2 } }, undefined],
    ['Gen 1 x4', { state: { speedsUpItself: false } }, undefined],
    ['Gen 4 x2', { lanes: ['a', 'b', 'c'] }, undefined],
    ['Gen 4 x2', { lanes: ['a', 'b', 'c', 'dead d'] }, 'dead d is off'],
    ['Gen 4 x1', { lanes: ['a', 'dead b', 'c', 'd'] }, 'dead b is off'],
    ['Gen 4 x4', { lanes: ['a', 'b', 'c', 'd', 'dead e'] }, undefined],
    ['down', { lanes: ['dead a', 'b'] }, 'dead a is off'],
    ['down', { lanes: [] }, 'no lane reaches the slot'],
    ['down', { power: [new Net('3v3', true), new Net('/12v', false)] }, 'the slot has no power, as 12v is off'],
    ['down', { state: { whyBlocked: 'no clock' } }, 'no clock'],
    ['down', { state: { perstAsserted: true } }, 'PERST# is never released'],
    ['down', { state: { isTraining: false } }, 'the controller is not training the link'],
  ])('is %s in case %#', (expected, options, why) => {
    const { settle, slot } = bench(options);
    expect([settle(), slot.whyDead()]).toEqual([expected, why]);
  });

  it('remembers what stood in its way after the controller has given up', () => {
    const { settle, slot, port } = bench({ state: { whyBlocked: 'no clock' } });
    settle();
    settle();
    settle({ whyBlocked: undefined, perstAsserted: true });
    settle({ isTraining: false, whyBlocked: 'powered down' });
    expect(slot.whyDead()).toBe('no clock');
    expect(port.express.status).toBeUndefined();
  });

  it('follows the rails and lanes that it is rewired to, and no longer the old ones', () => {
    const [fromTree, real] = [new Net('tree', true), new Net('real', false)];
    const { settle, slot } = bench({ power: [fromTree], lanes: ['a', 'b'] });
    slot.rewire({ power: [real] });
    expect(settle()).toBe('down');
    real.set(true);
    fromTree.set(false);
    expect(settle()).toBe('Gen 4 x2');
    slot.rewire({ lanes: ['a'] });
    expect(settle()).toBe('Gen 4 x1');
  });

  it('stays down until the pad that is really its PERST# is released', () => {
    const [fromTree, real] = [new Pin('tree'), new Pin('real')];
    const { settle, slot } = bench({ perst: { pin: fromTree, activeLow: true } });
    expect([settle(), slot.whyDead()]).toEqual(['down', 'PERST# is never released']);
    fromTree.drive(true);
    expect(settle()).toMatch(/^Gen/);
    slot.rewire({ perst: { pin: real, activeLow: false } });
    real.drive(true);
    expect(settle()).toBe('down');
    real.drive(false);
    expect(settle()).toMatch(/^Gen/);
  });

  it('keeps its card through a retraining, but resets it when it goes down', () => {
    const { functions, kernel, sim } = bootHost(new NvmeDisk());
    const [port, card] = functions;
    expect(retrainLink(port.express, 2)).toEqual({ gen: 2, width: 4 });
    expect(card.link.gen).toBe(2);
    expect(nvmeNamespaces(kernel)[0].read(0, 1)).toHaveLength(512);

    port.config.write(Pci.BRIDGE_CONTROL, { secondaryReset: 1 });
    expect([card.config.read(Pci.ID).vendor, port.express.read(Pci.LINK_STATUS).active]).toEqual([0xffff, 0]);
    port.config.write(Pci.BRIDGE_CONTROL, {});
    sim.time.advance(50_000_000);
    expect([card.config.read(Pci.ID).vendor, card.config.read(Pci.COMMAND).memory]).toEqual([card.vendorId, 0]);
  });
});

describe('a slot', () => {
  it('holds one card, which is in one slot', () => {
    const { slot, sim, settle } = bench();
    const { card } = slot;
    expect(pciSlots(sim)).toEqual([slot]);
    expect(() => slot.plug(new NvmeDisk())).toThrow('already has a card');
    expect(() => bench({ card })).toThrow('already in a slot');
    settle();
    slot.unplug();
    expect([slot.card, slot.link, slot.whyDead()]).toEqual([undefined, undefined, undefined]);
    expect(bench({ card }).settle()).toBe('Gen 4 x4');
  });
});
