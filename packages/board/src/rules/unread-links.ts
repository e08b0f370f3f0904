import { listOf, type Device, type Finding, type SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed, type Bench } from '../bench.js';
import { isNearer } from '../causes/locate.js';
import { PCA953X } from '../kinds/known-parts.js';
import { vendorReleaseOf } from '../vendor/release.js';
import { isOneSlipFrom } from './slips.js';

interface Part {
  readonly compatible?: RegExp;
  readonly name?: RegExp;
  /** The supplies and GPIOs that its driver asks for. */
  readonly reads: readonly string[];
  /** Its driver asks for no others, so a name need not be near one of these to be a mistake. */
  readonly isComplete?: boolean;
}

const supplies = (names: string) => names.split(' ').map((name) => `${name}-supply`);

/** Common parts that are only assumed. */
const PARTS: readonly Part[] = [
  { name: /^(mmc|sdhci)$/, reads: supplies('vmmc vqmmc') },
  { compatible: /^(snps,dwc2|samsung,s3c6400-hsotg)$/, reads: supplies('vusb_a vusb_d vbus') },
  { compatible: /^allwinner,sun\w+-\w+-usb-phy$/, reads: supplies('usb0_vbus usb1_vbus usb2_vbus usb3_vbus') },
  { compatible: /^nvidia,tegra\d+-sor1?$/, reads: supplies('avdd-io-hdmi-dp vdd-hdmi-dp-pll hdmi') },
  { compatible: /^nvidia,tegra124-ahci$/, reads: supplies('avdd hvdd vddio target-5v target-12v') },
  { compatible: /^rockchip,rk35[68]8-pcie$/, reads: supplies('vpcie3v3'), isComplete: true },
  { compatible: /^sony,imx219$/, reads: supplies('VANA VDIG VDDL'), isComplete: true },
  { compatible: /^pwm-fan$/, reads: supplies('fan'), isComplete: true },
  { compatible: /^pwm-backlight$/, reads: supplies('power'), isComplete: true },
  { compatible: /^(atmel,24c\d+|ti,tmp451)$/, reads: supplies('vcc'), isComplete: true },
  { compatible: PCA953X, reads: supplies('vcc'), isComplete: true },
  { compatible: /^nxp,pca9(54[02-8]|84[6-9])$/, reads: supplies('vdd'), isComplete: true },
  { compatible: /^gpio-usb-b-connector$/, reads: ['id-gpios', 'vbus-gpios', 'vbus-supply'], isComplete: true },
];

const NAMES_OF_SUPPLIES = ['avdd-reg', 'dvdd-reg', 'iovdd-reg'];

const plural = (property: string) => property.replace(/-gpio$/, '-gpios');
const stemOf = (property: string) => property.slice(0, property.lastIndexOf('-')).toLowerCase().replaceAll('_', '-');
const wordsOf = (property: string) =>
  stemOf(property)
    .replace(/\b(pe)?rst\b/, 'reset')
    .split(/[-,]/);
const lettersOf = (name: string) => name.replace(/\d/g, '');

/** A slip, or the voltage cut short: `vpcie` for `vpcie3v3`. Another voltage is another supply. */
const isNearly = (read: string, given: string) =>
  (read.startsWith(given) && /^(\d+v)?\d*$/.test(read.slice(given.length))) ||
  (isOneSlipFrom(read, given) && lettersOf(read) !== lettersOf(given));

/** A supply or a GPIO under a name that the part's driver never asks for, while one that it does ask for is lacking. */
export function* unreadLinks({ kernel, tree }: Bench): Iterable<Finding> {
  for (const device of kernel.devices) {
    const { node } = device;
    if (!node || device.status === 'disabled') continue;
    const links = kernel.topology.linksOf(node).filter(({ noun }) => noun === 'regulator' || noun === 'GPIO');
    const part = links.length > 0 ? partOf(device, node) : undefined;
    // NVIDIA's camera drivers take the names of their supplies from the node itself.
    if (!part || NAMES_OF_SUPPLIES.some((name) => node.has(name))) continue;
    const given = links.map(({ property }) => plural(property));
    const lacking = part.reads.filter((name) => !given.includes(name));

    for (const link of links) {
      if (part.reads.includes(plural(link.property))) continue;
      const candidates = lacking.filter((name) => name.endsWith('-supply') === (link.noun === 'regulator'));
      const near = candidates.filter((name) => isNearly(stemOf(name), stemOf(link.property)));
      const akin = candidates.filter((name) => wordsOf(link.property).includes(stemOf(name)));
      // A vendor's kernel has drivers of its own, which read other names.
      const isLost = part.isComplete && !link.provider.has('regulator-always-on') && !vendorReleaseOf(tree);
      const failedFor = device.error?.finding?.at?.property;
      const guesses = isLost ? [near, akin, candidates] : [near, akin.filter((name) => name === failedFor)];
      const meant = guesses.find((names) => names.length > 0) ?? [];
      if (meant.length > 0) yield unread(node, link, meant);
    }
  }
}

function partOf(device: Device, node: DtNode): Part | undefined {
  if (isAssumed(device)) return PARTS.find((each) => describes(each, node));
  const properties = device.driver?.properties;
  return properties && { reads: properties.filter((name) => /-(supply|gpios)$/.test(name)) };
}

const describes = ({ compatible, name }: Part, node: DtNode) =>
  name?.test(node.baseName) ?? node.compatible.some((each) => compatible?.test(each));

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
  };
}
