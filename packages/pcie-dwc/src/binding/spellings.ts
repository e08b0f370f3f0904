// Early drafts of the binding live on in NVIDIA's own trees, under the same compatibles as today's.
import { listOf, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

interface OldProperty {
  readonly pattern: RegExp;
  readonly fix: string;
  /** Its name today, where the value means the same. */
  readonly today?: string;
  /** Whether the board loses something that the property asks for. If not, it is only clutter. */
  readonly matters?: (node: DtNode, name: string) => boolean;
}

const OLD_PROPERTIES: readonly OldProperty[] = [
  {
    pattern: /^nvidia,max-speed$/,
    fix: 'rename it to max-link-speed',
    today: 'max-link-speed',
    matters: (node, name) => !node.has('max-link-speed') && (node.u32(name) ?? 4) < 4,
  },
  {
    pattern: /^nvidia,init-speed$/,
    fix: 'use max-link-speed to hold the link at a speed; nvidia,init-link-speed, its later name, only sets where training starts',
  },
  {
    pattern: /^nvidia,controller-id$/,
    fix: 'give the ID as the second cell of nvidia,bpmp: nvidia,bpmp = <&bpmp ID>',
  },
  {
    pattern: /^nvidia,disable-clock-request$/,
    fix: 'remove it, and have supports-clkreq only where CLKREQ# is wired',
    matters: (node) => node.has('supports-clkreq'),
  },
  {
    pattern: /^nvidia,cdm[-_]check$/,
    fix: 'rename it to snps,enable-cdm-check',
    today: 'snps,enable-cdm-check',
    matters: (node) => !node.has('snps,enable-cdm-check'),
  },
  { pattern: /^nvidia,enable-power-down$/, fix: 'remove it: a controller with no link always powers down' },
  { pattern: /^nvidia,pex-wake(-gpios)?$/, fix: 'rename it to wake-gpios' },
  {
    pattern: /^nvidia,plat-gpios$/,
    fix: 'make each line a regulator-fixed named by vpcie3v3-supply or vpcie12v-supply, or a gpio-hog',
    matters: () => true,
  },
  {
    pattern: /^nvidia,event-cntr-/,
    fix: 'remove it: the driver finds the counters through the vendor-specific capability',
  },
  {
    pattern: /^nvidia,aspm-(cmrt|pwr-on-t|l0s-entrance-latency)$/,
    fix: 'add -us to its name',
  },
];

const OLD_NAMES: Readonly<Record<string, (name: string) => string | undefined>> = {
  'reg-names': (name) => ({ window1: 'config', window2: 'atu_dma' })[name],
  'clock-names': (name) => ({ core_clk: 'core' })[name],
  'reset-names': (name) => ({ core_rst: 'core', core_apb_rst: 'apb' })[name],
  'phy-names': (name) => /^pcie-(p2u-\d+)$/.exec(name)?.[1],
};

function renamesIn(node: DtNode, property: string): { old: string; today: string }[] {
  return (node.strings(property) ?? []).flatMap((old) => {
    const today = OLD_NAMES[property]?.(old);
    return typeof today === 'string' ? { old, today } : [];
  });
}

/** One old name is a leftover in today's binding. Several, in what the chip's own file sets, are another binding. */
export function draftBinding(node: DtNode): string | undefined {
  const signs = [
    ...['reg-names', 'clock-names', 'reset-names'].map((property) => renamesIn(node, property).length > 0),
    node.has('nvidia,controller-id') && (node.cells('nvidia,bpmp')?.length ?? 0) < 2,
    !node.strings('reg-names')?.includes('dbi'),
  ];
  return signs.filter(Boolean).length >= 3
    ? "it follows an early draft of the binding, as NVIDIA's own kernels do"
    : undefined;
}

function* oldSpellings(node: DtNode): Iterable<Finding> {
  // The kernel that a draft is written for does read all of these.
  const severityIf = (matters: boolean) => (matters && !draftBinding(node) ? 'warning' : 'note');
  for (const { name } of node.properties) {
    const old = OLD_PROPERTIES.find(({ pattern }) => pattern.test(name));
    if (!old) continue;
    yield {
      id: 'pcie-old-spelling',
      severity: severityIf(old.matters?.(node, name) ?? false),
      message: `${name} is from an early draft of this binding, and mainline Linux does not read it`,
      at: { node, property: name },
      fix: old.fix,
      candidates: old.today ? [[treeEdit.rename(node, name, old.today)]] : [],
    };
  }
  for (const property of Object.keys(OLD_NAMES)) {
    const renames = renamesIn(node, property);
    if (renames.length === 0) continue;
    yield {
      id: 'pcie-old-spelling',
      severity: severityIf(true),
      message: `${property} has ${listOf(renames.map(({ old }) => `"${old}"`))}, from an early draft of this binding`,
      at: { node, property },
      fix: `rename ${listOf(renames.map(({ old, today }) => `"${old}" to "${today}"`))}`,
      candidates: [renames.map(({ old, today }) => treeEdit.replaceString(node, property, old, today))],
    };
  }
}

/** What is wrong with how an enabled controller's node is spelt. It holds whether or not the node is simulated. */
export function spellingFindings(node: DtNode): Finding[] {
  const findings = [...oldSpellings(node)];
  const generic = node.compatible.find((name) => name.startsWith('snps,dw-pcie'));
  if (generic === undefined) return findings;
  const hasOwn = node.compatible.some((name) => name.startsWith('nvidia,'));
  const harm = 'the generic DesignWare driver, which touches the controller without powering it';
  return findings.concat({
    id: 'pcie-generic-compatible',
    // NVIDIA's trees all have it, and their kernels are built without that driver.
    severity: !hasOwn ? 'error' : findings.length > 0 ? 'note' : 'warning',
    message: hasOwn
      ? `in a kernel with CONFIG_PCIE_DW_PLAT, "${generic}" lets ${node.name} be claimed by ${harm}`
      : `"${generic}" gives ${node.name} to ${harm}`,
    at: { node, property: 'compatible' },
    affects: [node],
    fix: hasOwn ? `remove "${generic}" from compatible` : "replace it with the chip's own compatible",
    candidates: hasOwn ? [[treeEdit.replaceString(node, 'compatible', generic)]] : [],
  });
}
