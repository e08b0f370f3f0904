import type { LogEntry } from '@sdk/core';
import type { BootReport, DeviceReport, Location } from '@sdk/diagnosis';

/** A supplier that a device's node names, or a node under it, or that its driver found by other means. */
export interface SupplierUse {
  /** 'clock', 'regulator', 'GPIO'. */
  noun: string;
  /** With the path from the device, if a node under it has the property: `ports/usb2-1/vbus-supply`. */
  property?: string;
  name?: string;
  /** The node that is pointed at, and the device that it belongs to. */
  provider: string;
  device?: string;
  /** Whether the node that is pointed at is switched off, which a part of a running device may be. */
  disabled: boolean;
  args: number[];
}

/** One read or write of a register by a driver. */
export interface RegisterAccess {
  timeNs: number;
  access: 'read' | 'write';
  register: string;
  width: number;
  value: number;
  fields: Record<string, number>;
  /** How often it was made in a row, as by a poll. */
  times: number;
  /** The device that made it, if that is one with no node, such as a PCI function. */
  by?: string;
}

/** A long trace keeps its start and its end, where a failure is. */
export interface RegisterTrace {
  first: RegisterAccess[];
  /** How many accesses between the two were not kept. */
  omitted: number;
  last: RegisterAccess[];
}

/** A device's report, with the detail that the HTML report shows. */
export interface InspectedDevice extends DeviceReport {
  labels: string[];
  location: Location | null;
  /** Why it is down or disabled. */
  because?: string;
  suppliers: SupplierUse[];
  registers: RegisterTrace;
}

/** The last attempt to probe a device. */
export interface ProbeSpan {
  /** A path. */
  device: string;
  /** Set for a device with no node, which `device` found on its bus. */
  child?: string;
  outcome: DeviceReport['status'];
  startNs: number;
  endNs: number;
  /** How many attempts before it were deferred. */
  deferrals: number;
}

/** One box of a diagram. */
export interface DiagramPart {
  kind: 'supply' | 'connector' | 'slot' | 'port' | 'lane' | 'phy' | 'controller' | 'provider' | 'supplier';
  title: string;
  details: string[];
  /** `idle` is enabled, and was not put to the test; `down` ought to work, and does not. */
  state: 'up' | 'assumed' | 'idle' | 'disabled' | 'down';
  /** Paths: of its node, and of the device that the node belongs to. */
  node?: string;
  device?: string;
  /** For a lane: the index of its pad. */
  pad?: number;
  /** The indexes, in the report, of the errors and warnings whose mistake is here. */
  findings: number[];
}

/** A pad in the diagram, with its lanes. */
export interface DiagramPad {
  title: string;
  disabled: boolean;
  /** The index of the part that controls it. */
  provider: number;
  findings: number[];
}

/** A line between two parts, by their indexes. `from` is the one nearer to the edge of the board. */
export interface DiagramLink {
  from: number;
  to: number;
  label?: string;
  /** Nothing passes over a `dead` link, and a `broken` one is the reason. */
  state: 'intact' | 'dead' | 'broken';
  /** The index of the finding that breaks it. */
  finding?: number;
}

/** The way from each connector or slot of one bus to its controller. */
export interface Diagram {
  parts: DiagramPart[];
  pads: DiagramPad[];
  links: DiagramLink[];
  /** The paths of the disabled controllers that are left out. */
  unused: string[];
}

/** A booted board in full, as plain data. */
export interface Inspection {
  report: BootReport;
  devices: InspectedDevice[];
  /** `device` is the path of the device that a line is about. */
  log: (LogEntry & { device?: string })[];
  /** In the order in which the probes ended. */
  timeline: ProbeSpan[];
  diagrams: { usb: Diagram; pci: Diagram };
  /** For each entry of `report.pci`, the address of the bridge above it. */
  pciParents: (string | null)[];
  /** The lines around each place that a finding names. */
  source: { file: string; line: number; text: string }[];
}
