import { bit, field, register } from '@sdk/core';

export const HUB_CLASS = 9;
export const CLEAR_TT_BUFFER = 8;
export const SET_HUB_DEPTH = 12;
/** A route string has four bits for each hub, and room for five hubs. */
export const MOST_HUB_PORTS = 15;
export const MOST_HUB_TIERS = 5;

export const PortFeature = { enable: 1, suspend: 2, reset: 4, linkState: 5, power: 8, warmReset: 28 } as const;

/** The feature that clears each bit of wPortChange. */
export const USB2_CHANGE_FEATURES = [16, 17, 18, 19, 20] as const;
export const USB3_CHANGE_FEATURES = [16, undefined, undefined, 19, 20, 29, 25, 26] as const;
export const PortChange = {
  connection: 1 << 0,
  enable: 1 << 1,
  suspend: 1 << 2,
  reset: 1 << 4,
  warmReset: 1 << 5,
  linkState: 1 << 6,
} as const;

const common = { connected: bit(0), enabled: bit(1), resetting: bit(4) };

export const USB2_PORT_STATUS = register('wPortStatus', 0, {
  ...common,
  suspended: bit(2),
  powered: bit(8),
  lowSpeed: bit(9),
  highSpeed: bit(10),
});

export const USB3_PORT_STATUS = register('wPortStatus', 0, { ...common, linkState: field(8, 5), powered: bit(9) });
