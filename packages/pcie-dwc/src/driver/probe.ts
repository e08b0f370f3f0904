import { claimRange, DeviceError, getChainedInterrupt, getInterrupt, getRange, mapRange } from '@sdk/core';
import type { BusRange, Device, InterruptLine, LogMessages, RegisterWindow } from '@sdk/core';
import { claimHostBridge, type PciFunction } from '@sdk/pci';
import { DBI_IATU, MSI_GROUP_SIZE } from '../registers/core.js';
import { DwcCore } from './core.js';
import { awaitLink, setUpRootPort } from './host.js';
import type { UnrolledIatu } from './iatu.js';
import { startMsi } from './msi.js';

/** Room for eight regions each way. */
const DEFAULT_IATU_SIZE = 0x1000;

/** What a vendor's glue does at each step of `probeDwcHost`. What it acquires is released with the device. */
export interface DwcGlue {
  /** Where the glue has mapped it itself. Otherwise it is the range "dbi". */
  readonly dbi?: RegisterWindow;
  /** In place of `max-link-speed`. */
  readonly maxGen?: number;
  /** Called once the ranges and windows are claimed. The core's registers must answer when it returns. */
  init?(dbi: RegisterWindow): void;
  /** Releases PERST# and enables the LTSSM. It may call `awaitLink`, to change speed afterwards. */
  startLink?(core: DwcCore): void;
}

/** For `Driver.logMessages`: what the core prints under the name of any glue driver. */
export const dwcLogMessages: LogMessages = () => import('./log-messages.js');

/** Whether the tree sends MSIs to a controller outside the core. */
export const hasOtherMsiController = ({ node }: Device): boolean => !!node?.has('msi-parent') || !!node?.has('msi-map');

/**
 * All of a root port's probe that is not the vendor's, in Linux's order and with its errnos. As in Linux, it succeeds and
 * lists the root port even if no link comes up.
 */
export function probeDwcHost(device: Device, glue: DwcGlue = {}): { core: DwcCore; port: PciFunction | undefined } {
  const dbi = glue.dbi ?? claimAndMap(device, getRange(device, 'dbi'));
  const iatu = unrolledIatu(device, dbi);
  const config = configRange(device);
  claimRange(device, config);
  const bridge = claimHostBridge(device);
  glue.init?.(dbi);

  const interrupt = hasOtherMsiController(device) ? undefined : msiInterrupt(device);
  const core = new DwcCore(device, { dbi, iatu, maxGen: glue.maxGen });
  const scan = setUpRootPort(core, bridge, config);
  if (!core.isLinkUp) glue.startLink?.(core);
  awaitLink(core);
  const port = scan(() => (interrupt ? { msi: startMsi(core, interrupt, MSI_GROUP_SIZE) } : { usesTreeMsi: true }));
  return { core, port };
}

function claimAndMap(device: Device, range: BusRange): RegisterWindow {
  claimRange(device, range);
  return mapRange(device, range, { wholePages: true });
}

function unrolledIatu(device: Device, dbi: RegisterWindow): UnrolledIatu {
  const range = getRange(device, { name: 'atu', optional: true });
  if (!range) return { registers: dbi.at(DBI_IATU), size: DEFAULT_IATU_SIZE };
  return { registers: claimAndMap(device, range), size: Number(range.size) };
}

function configRange(device: Device): BusRange {
  try {
    return getRange(device, 'config');
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError('ENODEV', error.message, error) : error;
  }
}

/** Without an interrupt named "msi", Linux takes the first. */
function msiInterrupt(device: Device): InterruptLine {
  try {
    return getChainedInterrupt(device, 'msi');
  } catch (error) {
    if (!DeviceError.is(error, 'ENXIO')) throw error;
    return getInterrupt(device);
  }
}
