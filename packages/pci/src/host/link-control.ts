import { DeviceError, type RegisterWindow } from '@sdk/core';
import { EXTENDED, L1SS_CAPABILITIES, L1SS_CONTROL, LINK_CAPABILITIES } from '../registers/capabilities.js';
import { LINK_CONTROL, LINK_CONTROL_2, LINK_STATUS } from '../registers/capabilities.js';
import { findExtendedCapability } from './capabilities.js';
import type { LinkStatus, PciFunction } from './function.js';

/** The low-power states of a link, shallowest first. */
export const ASPM_STATES = ['L0s', 'L1', 'L1.1', 'L1.2'] as const;
/** A low-power state of a link. */
export type AspmState = (typeof ASPM_STATES)[number];

/** Takes a link through Recovery to the best speed up to `gen`. `express` is its port's PCI Express capability. */
export function retrainLink(express: RegisterWindow, gen: number): LinkStatus {
  const wait = { timeoutUs: 1_000_000, what: 'the link to retrain' };
  express.modify(LINK_CONTROL_2, { targetGen: gen });
  express.poll(LINK_STATUS, ({ training }) => !training, wait);
  express.modify(LINK_CONTROL, { retrain: 1 });
  const status = express.poll(LINK_STATUS, ({ training }) => !training, wait);
  return { gen: status.gen, width: status.width };
}

const substatesOf = ({ config }: PciFunction) => findExtendedCapability(config, EXTENDED.l1Substates);

function advertisedBy(end: PciFunction): AspmState[] {
  const link = end.express?.read(LINK_CAPABILITIES);
  const substates = link?.l1 ? substatesOf(end)?.read(L1SS_CAPABILITIES) : undefined;
  const bits = [link?.l0s, link?.l1, substates?.l1_1, substates?.l1_2];
  return ASPM_STATES.filter((_, index) => bits[index]);
}

/** Allows those of `wanted` that both ends of the link below `port` advertise, and no others. Returns them. */
export function enableAspm(port: PciFunction, wanted: readonly AspmState[] = ASPM_STATES): AspmState[] {
  if (!port.isDownstreamPort || port.children.length === 0) {
    throw new DeviceError('ENOLINK', `${port.name} is not a port with a card below it`);
  }
  const ends = [port, ...port.children];
  const common = ends.map(advertisedBy).reduce((one, other) => one.filter((state) => other.includes(state)));
  const states = common.filter((state) => wanted.includes(state) && (state === 'L0s' || wanted.includes('L1')));
  const on = (state: AspmState) => Number(states.includes(state));
  for (const end of ends) substatesOf(end)?.modify(L1SS_CONTROL, { l1_1: on('L1.1'), l1_2: on('L1.2') });
  for (const end of ends) end.express?.modify(LINK_CONTROL, { l0s: on('L0s'), l1: on('L1') });
  return states;
}
