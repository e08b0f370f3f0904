import { listOf, treeEdit, type Device, type Finding, type SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed, isNearer, isTypoOf, type PartFacts, type Parts, type Rule, type Run } from '@sdk/run';

const plural = (property: string) => property.replace(/-gpio$/, '-gpios');
const stemOf = (property: string) => property.slice(0, property.lastIndexOf('-')).toLowerCase().replaceAll('_', '-');
const wordsOf = (property: string) =>
  stemOf(property)
    .replace(/\b(pe)?rst\b/, 'reset')
    .split(/[-,]/);
const lettersOf = (name: string) => name.replace(/\d/g, '');

/** A typo, or the voltage cut short: `vpcie` for `vpcie3v3`. Another voltage is another supply. */
const isNearly = (read: string, given: string) =>
  (read.startsWith(given) && /^(\d+v)?\d*$/.test(read.slice(given.length))) ||
  (isTypoOf(read, given) && lettersOf(read) !== lettersOf(given));

/** A supply or a GPIO under a name that the part's driver never asks for, while one that it does ask for is lacking. */
function* check({ kernel, parts, vendorKernel }: Run): Iterable<Finding> {
  for (const device of kernel.devices) {
    const { node } = device;
    if (!node || device.status === 'disabled') continue;
    const links = kernel.topology.linksOf(node).filter(({ kind }) => kind === 'regulator' || kind === 'gpio');
    const part = links.length > 0 ? readsOf(device, node, parts) : undefined;
    if (!part) continue;
    const given = links.map(({ property }) => plural(property));
    const lacking = part.properties.filter((name) => !given.includes(name));

    for (const link of links) {
      if (part.properties.includes(plural(link.property))) continue;
      // The PHY framework takes this one for every driver.
      if (link.property === 'phy-supply' && node.has('#phy-cells')) continue;
      const candidates = lacking.filter((name) => name.endsWith('-supply') === (link.kind === 'regulator'));
      const near = candidates.filter((name) => isNearly(stemOf(name), stemOf(link.property)));
      const similar = candidates.filter((name) => wordsOf(link.property).includes(stemOf(name)));
      // A vendor's kernel has drivers of its own, which read other names.
      const isLost = part.isComplete && !link.provider.has('regulator-always-on') && !vendorKernel;
      const failedFor = device.error?.finding?.at?.property;
      const guesses = isLost ? [near, similar, candidates] : [near, similar.filter((name) => name === failedFor)];
      const meant = guesses.find((names) => names.length > 0) ?? [];
      if (meant.length > 0) yield unread(node, link, meant);
    }
  }
}

/** What is known of the part, and what its driver declares or, failing that, was seen to ask for. */
function readsOf(device: Device, node: DtNode, parts: Parts): PartFacts['reads'] {
  const declared = device.driver?.properties;
  const known = declared ? undefined : parts.fact(node, 'reads');
  if (isAssumed(device)) return known;
  const own = [...(declared ?? device.askedFor)].map(plural).filter((name) => /-(supply|gpios)$/.test(name));
  return { ...known, properties: [...new Set([...own, ...(known?.properties ?? [])])] };
}

function unread(node: DtNode, { property }: SupplierLink, meant: readonly string[]): Finding {
  const at = { node, property };
  return {
    id: 'misspelt-property',
    severity: 'warning',
    message: `nothing reads ${property} on ${node.name}; Linux looks for ${listOf(meant, 'or')}`,
    at,
    related: meant
      .map((name) => ({ at: { node, property: name }, message: `so it has no ${name}` }))
      .filter((lacking) => !isNearer(lacking.at, at)),
    affects: [node],
    fix: `rename it to ${listOf(meant, 'or')}`,
    candidates: meant.map((name) => [treeEdit.rename(node, property, name)]),
  };
}

export const unreadLinks: Rule = { check };
