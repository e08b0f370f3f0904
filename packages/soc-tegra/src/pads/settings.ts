import type { Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { ChipPads, Pad } from './chip-pads.js';

export const PINS = 'nvidia,pins';
export const PROPERTIES = {
  function: 'nvidia,function',
  tristate: 'nvidia,tristate',
  input: 'nvidia,enable-input',
  pull: 'nvidia,pull',
} as const;
export const PULLS = ['none', 'down', 'up'] as const;

/** One field of a pad's register, and the line that sets it. */
export interface Setting<T> {
  readonly value: T;
  readonly at: Site;
  /** The whole register, where that line writes it as a number. */
  readonly word?: number;
}

/** What is left out is unknown. */
export interface PadSettings {
  function?: Setting<string>;
  tristate?: Setting<boolean>;
  input?: Setting<boolean>;
  pull?: Setting<(typeof PULLS)[number]>;
  /** Whether the GPIO controller has the pad, and not its function. */
  isGpio?: Setting<boolean>;
}

/** A field's new value, for each that a write to a pad's register changes. */
export type PadChanges = { [Field in keyof PadSettings]?: NonNullable<PadSettings[Field]>['value'] };

/** What the pads are set to so far. A later setting replaces an earlier one, field by field. */
export class Settings {
  private readonly byPad = new Map<Pad, PadSettings>();

  constructor(readonly pads: ChipPads) {}

  of(pad: Pad): PadSettings {
    const settings = this.byPad.get(pad) ?? {};
    this.byPad.set(pad, settings);
    return settings;
  }

  /** Applies one node of a pin state. With `selectsFunction`, muxing a pad also takes it from the GPIO controller. */
  apply(
    node: DtNode,
    { selectsFunction, isTable }: { readonly selectsFunction: boolean; readonly isTable?: boolean },
  ): void {
    const at = (field: keyof typeof PROPERTIES) => ({ node, property: PROPERTIES[field] });
    for (const name of node.strings(PINS) ?? []) {
      const pad = this.pads.named(name);
      if (pad?.name !== name) continue;
      const settings = this.of(pad);
      const wanted = node.string(PROPERTIES.function);
      // Linux refuses a function that the pad lacks. In a pin table, it is at any rate none that a user needs.
      if (wanted !== undefined && (isTable || pad.functions.includes(wanted))) {
        settings.function = { value: wanted, at: at('function') };
        if (selectsFunction) settings.isGpio = { value: false, at: at('function') };
      }
      for (const field of ['tristate', 'input'] as const) {
        const value = node.u32(PROPERTIES[field]);
        if (value !== undefined) settings[field] = { value: value !== 0, at: at(field) };
      }
      const pull = PULLS[node.u32(PROPERTIES.pull) ?? -1];
      if (pull) settings.pull = { value: pull, at: at('pull') };
    }
  }
}

export const isReserved = (name: string): boolean => /^rsvd\d$/.test(name);
