import { siteOf, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { declaredEnableOf, isPlainSwitch, type WiredPin } from '@sdk/run';
import type { Signal } from '@sdk/sim';
import { isOnChipSide, type Part, type Sketch } from './sketch.js';

const nameOf = (regulator: DtNode) => regulator.string('regulator-name') ?? regulator.labels[0] ?? regulator.name;

/** A longer line of rails between a part and a fault is drawn as one link. */
const MOST_IN_LINE = 8;

/** Draws the rails of the parts of one diagram. */
export class Supplies {
  /** A rail that feeds both sides is drawn on each, so that no line crosses the whole diagram. */
  private readonly drawn = { board: new Map<DtNode, Part>(), chip: new Map<DtNode, Part>() };
  private readonly taken: { holder: DtNode | undefined; regulator: DtNode }[] = [];

  constructor(private readonly sketch: Sketch) {}

  /** Draws a rail that reaches a connector or a slot. `holders` are the nodes that may name it. */
  feed(part: Part, rail: Signal, holders: readonly (DtNode | undefined)[], label?: string): void {
    const { sketch } = this;
    const regulator = sketch.run.carrier.regulatorOf(rail);
    if (!regulator) {
      if (!rail.value)
        sketch.link(sketch.add({ kind: 'supply', title: rail.name, details: ['off'], state: 'idle' }), part);
      return;
    }
    const [via] = holders.flatMap((holder) =>
      holder ? this.namedBy(holder).flatMap((use) => (use.regulator === regulator ? use.via : [])) : [],
    );
    this.taken.push({ holder: via?.node, regulator });
    this.attach(part, regulator, 'board', via, label ?? (via && inputOf(via)));
  }

  /** Draws the rails that `holder` names and `feed` has not drawn. A chip's plain, sound ones share one box. */
  addTo(part: Part, holder = part.node): void {
    if (!holder || !this.sketch.isEnabled(holder)) return;
    const uses = this.namedBy(holder).filter(
      ({ regulator }) => !this.taken.some((other) => other.holder === holder && other.regulator === regulator),
    );
    const side = isOnChipSide(part) ? 'chip' : 'board';
    const plain = uses.filter(
      ({ regulator, via }) =>
        side === 'chip' && !declaredEnableOf(regulator) && !this.isSuspect(regulator) && !this.isBlamed(via),
    );
    // Of several inputs on one rail, the line is drawn for the one that is at fault.
    for (const use of uses.toSorted(
      (one, other) => Number(this.isBlamed(other.via)) - Number(this.isBlamed(one.via)),
    )) {
      this.taken.push({ holder, regulator: use.regulator });
      if (!plain.includes(use)) this.attach(part, use.regulator, side, use.via, inputOf(use.via));
    }
    if (plain.length === 0) return;
    const names = [...new Set(plain.map(({ regulator }) => regulator))];
    const details = names.map((regulator) => [nameOf(regulator), ...this.outputOf(regulator)].join(' · '));
    const states = names.map((regulator) => this.stateOf(regulator));
    const state = states.find((each) => each !== 'up') ?? 'up';
    this.sketch.link(part, this.sketch.add({ kind: 'supply', title: 'Other rails', details, state }));
  }

  private namedBy(holder: DtNode) {
    return this.sketch
      .linksOf(holder, 'regulator')
      .map((link) => ({ regulator: link.provider, via: siteOf(holder, link) }));
  }

  private isBlamed({ node, property }: Site): boolean {
    return this.sketch.scene.report.findings.some(
      (finding) => finding.node === node.path && finding.property === property,
    );
  }

  private isAmiss(regulator: DtNode): boolean {
    return this.sketch.suspects.has(regulator) || ['down', 'disabled'].includes(this.sketch.stateOf(regulator));
  }

  /** A regulator and those that feed it in a line, up to the last with which anything is amiss. */
  private suspectsFrom(regulator: DtNode): DtNode[] {
    const chain = new Set([regulator]);
    for (const each of chain) {
      const [input, another] = this.namedBy(each);
      if (input && !another) chain.add(input.regulator);
    }
    const line = [...chain];
    const isSuspect = (each: DtNode) => (each === line.at(-1) ? this.isSuspect(each) : this.isAmiss(each));
    return line.slice(0, line.findLastIndex(isSuspect) + 1);
  }

  /** Whether anything is amiss with a regulator, or with what feeds it. */
  private isSuspect(regulator: DtNode): boolean {
    const chain = new Set([regulator]);
    for (const each of chain) {
      if (this.isAmiss(each)) return true;
      for (const use of this.namedBy(each)) chain.add(use.regulator);
    }
    return false;
  }

  private attach(part: Part, regulator: DtNode, side: 'board' | 'chip', via: Site | undefined, label?: string): void {
    const { sketch } = this;
    const known = this.drawn[side].get(regulator);
    const supply = known ?? this.draw(regulator);
    this.drawn[side].set(regulator, supply);
    supply.isOnChipSide = side === 'chip';
    if (supply === part) return;
    if (side === 'board') sketch.link(supply, part, { via, label });
    // A chip takes many rails, whose lines would be lost among their labels.
    else sketch.link(part, supply, { via, label: via && this.isBlamed(via) ? label : undefined });
    if (known) return;

    for (const input of this.namedBy(regulator)) {
      const line = this.suspectsFrom(input.regulator);
      const last = line.at(-1);
      if (!last) supply.details.push(`from ${nameOf(input.regulator)}`);
      else if (line.length <= MOST_IN_LINE) this.attach(supply, input.regulator, side, input.via, inputOf(input.via));
      else {
        supply.details.push(`through ${line.length - 1} more rails`);
        this.attach(supply, last, side, undefined);
      }
    }
  }

  private draw(regulator: DtNode): Part {
    const { sketch } = this;
    const state = this.stateOf(regulator);
    const details = [
      ...(state === 'down' ? sketch.statusOf(regulator) : [this.outputOf(regulator).join(' · ')]),
      ...this.enableOf(regulator),
    ].filter(Boolean);
    return sketch.add({ kind: 'supply', node: regulator, title: nameOf(regulator), details, state });
  }

  private stateOf(regulator: DtNode): Part['state'] {
    const state = this.sketch.stateOf(regulator);
    return state === 'up' && !this.sketch.run.carrier.outputOf(regulator).value ? 'idle' : state;
  }

  /** Only a plain switch is simulated, so only it is said to be on or off. */
  private outputOf(regulator: DtNode): string[] {
    const [min, max] = ['min', 'max'].map((bound) => regulator.u32(`regulator-${bound}-microvolt`));
    const volts = min === undefined || max === undefined ? [] : [`${[...new Set([min / 1e6, max / 1e6])].join('–')} V`];
    if (!isPlainSwitch(regulator) || !this.sketch.isEnabled(regulator)) return volts;
    return [...volts, this.sketch.run.carrier.outputOf(regulator).value ? 'on' : 'off'];
  }

  /** The line that the tree names, and the one in the wiring file if that is another. */
  private enableOf(regulator: DtNode): string[] {
    const { carrier, chipMap, schematic } = this.sketch.run;
    const lineOf = ({ controller, id }: WiredPin) =>
      `${chipMap.lineNameOf(controller, id)} of ${controller.labels[0] ? `&${controller.labels[0]}` : controller.name}`;
    const polarityOf = ({ activeLow }: WiredPin) => `active ${activeLow ? 'low' : 'high'}`;

    const declared = declaredEnableOf(regulator);
    const level = declared && carrier.padOf(declared.controller, declared.id).value;
    const state = level === undefined ? 'undriven' : level ? 'is high' : 'is low';
    const lines = declared ? [`GPIO ${lineOf(declared)}`, `${polarityOf(declared)}, ${state}`] : [];
    const wired = schematic?.rails.get(regulator)?.enable;
    if (!wired || wired === 'always-on') return lines;
    const isSame =
      wired.controller === declared?.controller && wired.id === declared.id && wired.activeLow === declared.activeLow;
    return isSame ? lines : [...lines, `but wired to ${lineOf(wired)}, ${polarityOf(wired)}`];
  }
}

const inputOf = ({ property = '' }: Site) => property.replace(/-supply$/, '');
