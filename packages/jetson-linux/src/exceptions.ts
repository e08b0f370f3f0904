// Where a working tree of NVIDIA's differs from what mainline Linux asks for.
import type { Site } from '@sdk/core';
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import { enabledWith, isAssumed, isSameLine, type Run } from '@sdk/run';
import type { ExceptionTest } from './release.js';
import { leftOverOverride } from './stray-nodes.js';

const isSimulated = (node: DtNode, { kernel }: Run) => {
  const owner = kernel.topology.ownerOf(node);
  return owner !== undefined && !isAssumed(owner);
};

/** Performance counters, firmware loaders and the like span the registers of other blocks, and do not claim them. */
const sharedRegisters: ExceptionTest = ({ severity, at: { node } }, run) => {
  if (severity !== 'warning' || isSimulated(node, run)) return undefined;
  const start = ifReadable(() => regsOf(node))?.[0]?.busAddress;
  const wasMoved =
    (node.property('reg')?.timesSet ?? 0) > 1 ||
    (node.unitAddress !== undefined && Number.parseInt(node.unitAddress, 16) !== Number(start));
  if (wasMoved || !node.compatible.some((name) => /nvidia|tegra/.test(name))) return undefined;
  return 'ignore';
};

const isOfCamera = (node: DtNode | undefined): boolean =>
  node !== undefined &&
  (node.has('sensor_model') || node.has('devnode') || node.baseName === 'nvcsi' || isOfCamera(node.parent));

const ALTERNATIVES = { because: "NVIDIA's trees list each camera that may be on a connector" };

const alternativeCamera: ExceptionTest = ({ at }) => (isOfCamera(at.node) ? ALTERNATIVES : undefined);

const isInAudioHub = (node: DtNode | undefined): boolean =>
  node !== undefined && (node.compatible.some((name) => name.endsWith('-ahub')) || isInAudioHub(node.parent));

/** The modules of the audio hub have several ports on one port of its crossbar, and the card follows each from its own end. */
const oneWayByDesign: ExceptionTest = (finding, run) =>
  isInAudioHub(finding.at.node) ? 'ignore' : alternativeCamera(finding, run);

/** NVIDIA's files have no include guards, so one line can write a node twice. */
const includedTwice: ExceptionTest = ({ at: { node } }) => {
  const lines = node.property('regulator-name')?.locations ?? [];
  return lines.length > 0 && lines.every((line) => isSameLine(line, lines[0])) ? 'ignore' : undefined;
};

const dormantChild: ExceptionTest = ({ at, related }, { chipMap }) =>
  [at.node, related?.[0]?.at.node].some((node) => node && chipMap.blockOf(node))
    ? undefined
    : { because: "NVIDIA's files prepare nodes under a parent that an overlay enables" };

const sharedLine: ExceptionTest = ({ severity, at, related }, run) => {
  const other = related?.[0]?.at.node;
  if (severity !== 'warning' || !other || isSimulated(at.node, run)) return undefined;
  if (other.has('gpio-hog') && run.release === 'up-to-35') {
    return { because: "NVIDIA's trees hog a line to give it a level until its driver takes it" };
  }
  if (at.property?.startsWith('nvidia,') && at.property === related?.[0]?.at.property && !isSimulated(other, run)) {
    return { because: "a driver of NVIDIA's may read only one of the two" };
  }
  return isOfCamera(at.node) && isOfCamera(other) ? ALTERNATIVES : undefined;
};

const UNUSED_RAILS = { because: "NVIDIA's trees define rails that a board does not use" };

/** A switch that nothing uses points at a port without a supply only if its name says that it is for USB. */
const unusedSwitch: ExceptionTest = ({ related }) =>
  /usb|vbus/i.test(related?.[0]?.at.node.string('regulator-name') ?? '') ? undefined : UNUSED_RAILS;

/** On a Jetson module the pads of every controller hang on rails that are never switched. */
const sidebandAlwaysOn: ExceptionTest = (_, run) => {
  const supply = 'vddio-pex-ctl-supply';
  const rails = enabledWith(run, supply).flatMap((node) => run.tree.byPhandle(node.u32(supply) ?? 0) ?? []);
  return rails.length > 0 && rails.every((rail) => rail.has('regulator-always-on'))
    ? { because: 'the rail that the other controllers name for it is always on' }
    : undefined;
};

const ownSpelling: ExceptionTest = ({ at: { node, property = '' } }, run) => {
  // NVIDIA's device controller has a supply that mainline's does not.
  if (property === 'avdd-usb-supply' && run.chipMap.blockOf(node)?.name === 'xudc') return 'ignore';
  if (!property.includes('_') || isSimulated(node, run)) return undefined;
  // Its drivers spell with underscores: in tables such as a camera's modes, and in the supplies of their own bindings.
  const isTable = node.compatible.length === 0 && !node.has('reg') && !node.has('gpio-hog');
  return isTable || property.endsWith('-supply') ? 'ignore' : undefined;
};

/** A property that only has the name of a list of phandles. */
const ownFormat: ExceptionTest = ({ severity, at: { node, property = '' } }, run) => {
  if (severity !== 'warning' || isSimulated(node, run)) return undefined;
  const bytes = node.property(property)?.bytes ?? [];
  const isText = bytes.length > 1 && bytes[0] !== 0 && bytes.at(-1) === 0;
  const isUnowned = run.kernel.topology.ownerOf(node) === undefined;
  return isText || isUnowned || property.startsWith('nvidia,')
    ? { because: "a driver of NVIDIA's may read it in a way of its own" }
    : undefined;
};

/** Up to L4T 35, each controller has the properties of two kernels side by side. */
const olderPcieSpelling: ExceptionTest = ({ severity, at: { node, property = '' } }, { release }) => {
  if (release !== 'up-to-35') return undefined;
  if (severity === 'note' || node.property(property)?.bytes.length === 0) return 'ignore';
  return property.startsWith('nvidia,') ? { because: "NVIDIA's own trees keep it for their older kernel" } : undefined;
};

/** The lines that have stopped a simulated block. Where one of them is in doubt, so is each dead port. */
export const failureSitesOf = ({ kernel, chipMap }: Run): Site[] =>
  [...kernel.devices].flatMap(({ node, error }) => {
    if (!node || !error || !chipMap.blockOf(node)) return [];
    const { at, related = [] } = error.finding ?? {};
    return [at, error.missing?.via, ...related.map((other) => other.at)].filter((site) => site !== undefined);
  });

/** By the ID of the finding. */
export const VENDOR_EXCEPTIONS: Readonly<Record<string, ExceptionTest>> = {
  'stray-override': leftOverOverride,
  'range-conflict': sharedRegisters,
  'gpio-conflict': sharedLine,
  'bus-address-conflict': alternativeCamera,
  'graph-link-one-way': oneWayByDesign,
  'supply-never-enabled': () => UNUSED_RAILS,
  'xusb-vbus-missing': unusedSwitch,
  'merged-nodes': includedTwice,
  'parent-disabled': dormantChild,
  'misspelt-property': ownSpelling,
  'malformed-property': ownFormat,
  // This hands the pin back from the GPIO controller to its function.
  'gpio-hog-ignored': ({ at }) => (at.node.has('function') ? 'ignore' : undefined),
  'pcie-old-spelling': olderPcieSpelling,
  'pcie-sideband-supply-missing': sidebandAlwaysOn,
  'pcie-vendor-property': () => 'ignore',
  // NVIDIA's kernels are built without the generic driver.
  'pcie-generic-compatible': ({ severity }) => (severity === 'error' ? undefined : 'ignore'),
};
