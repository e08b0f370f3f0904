import { listOf, type Finding } from '@sdk/core';
import type { Rule, Run } from '@sdk/run';
import { outcomeOf, sharedLane, type Claim } from '../uphy/claims.js';
import { bestOdmdata, isServed, planOf, type LanePlan, type UphyPlan } from '../uphy/plan.js';
import { ETHERNET, laneName, type LaneTable } from '../uphy/scheme.js';

/** The claims that a table is known to fail, the worst first. */
function lossesUnder(table: LaneTable | undefined, claims: readonly Claim[]) {
  const losses = claims.flatMap((claim) => {
    const outcome = outcomeOf(table, claim);
    if (!('why' in outcome)) return [];
    const rival = claims.find((other) => table?.owners[sharedLane(claim, other) ?? -1] === other.owner);
    const isDead = outcome.kind === 'dead';
    return { ...outcome, claim, rival, isDead, isFatal: isDead && !(claim.isHarmless && rival) };
  });
  return losses.sort((one, other) => +other.isFatal - +one.isFatal || +other.isDead - +one.isDead);
}
type Loss = ReturnType<typeof lossesUnder>[number];

const namesOf = (claims: readonly Claim[]) => listOf(claims.map(({ name }) => name));
const isUsb = ({ owner }: Claim) => owner.startsWith('usb3');
const switchOf = (claim: Claim) => (isUsb(claim) ? claim.name : claim.node.name);

function effectOf({ claim, isDead }: Loss): string {
  if (!isDead) return `${claim.name} links on fewer lanes`;
  if (isUsb(claim)) return `${claim.name} has no SuperSpeed`;
  return `${claim.owner === ETHERNET ? claim.node.name : claim.name} gets no link`;
}

function fixFor({ claim, isDead, rival }: Loss, { uphy, claims, servable, table }: UphyPlan, plan: LanePlan, run: Run) {
  const own = table?.owners.flatMap((owner, lane) => (owner === claim.name ? lane : [])) ?? [];
  const isElsewhere = own.length > 0 && !claim.lanes.every(({ lane }) => lane !== undefined && own.includes(lane));
  const inTree = isElsewhere
    ? `list only the lanes that ${claim.name} has, ${listOf(own.map((lane) => `&p2u_${uphy}_${lane}`))}`
    : isDead
      ? `disable ${switchOf(claim)}${rival ? ` if the lane goes to ${rival.name}` : ''}`
      : `give ${claim.node.name} fewer lanes`;
  if (!servable.includes(claim)) return `${inTree}; no known ODMDATA gives ${claim.name} what the tree asks for`;

  const value = bestOdmdata(plan, claim);
  const { location } = run.firmware.odmdata ?? {};
  const losers = lossesUnder(value.tableOf(uphy), claims).flatMap((loss) => (loss.isDead ? switchOf(loss.claim) : []));
  const where = location ? `at ${location.file}:${location.line}` : 'in the flash configuration';
  const also = losers.length > 0 ? `, disable ${listOf(losers)},` : '';
  return `set ODMDATA="${value.text}" ${where}${also} and flash again; or ${inTree}`;
}

/** What the flashed value takes from the tree. One wrong setting is one finding, however many links it costs. */
function* checkFlashed(uphy: UphyPlan, plan: LanePlan, run: Run): Iterable<Finding> {
  const losses = lossesUnder(uphy.table, uphy.claims);
  const [worst, ...others] = losses;
  if (!worst) return;
  // With a wiring file, the simulation shows whether anything is wired to the loser.
  const isChoice = !worst.isFatal && losses.every(({ rival }) => rival) && !run.schematic;
  yield {
    ...(isChoice ? { id: 'uphy-lane-contested' } : { id: 'uphy-lane-unassigned' }),
    severity: worst.isFatal ? 'error' : 'warning',
    message: `ODMDATA ${worst.why}, so ${effectOf(worst)}${others.length > 0 ? `; also, ${listOf(others.map(effectOf))}` : ''}`,
    at: worst.at,
    related: [
      ...others.map(({ at, why }) => ({ at, message: why })),
      ...losses.flatMap(({ claim: { name, companion } }) =>
        companion ? { at: { node: companion }, message: `the connector of ${name}` } : [],
      ),
    ],
    affects: losses.map(({ claim }) => claim.node),
    fix: fixFor(worst, uphy, plan, run),
  };
}

/** Controllers that known values serve one by one, and none together. */
function* checkServable({ uphy, servable: all }: UphyPlan, plan: LanePlan): Iterable<Finding> {
  const servable = all.filter(({ isHarmless }) => !isHarmless);
  const tableFor = (claim?: Claim) => bestOdmdata(plan, claim).tableOf(uphy);
  const loss = lossesUnder(tableFor(), servable).find(({ isFatal }) => isFatal);
  // Two controllers that list one lane are for the driver's audit to report.
  if (!loss || servable.some((other) => sharedLane(loss.claim, other) !== undefined)) return;
  const { claim } = loss;
  const rivals = lossesUnder(tableFor(claim), servable).filter(({ isDead }) => isDead);
  const [rival] = rivals;
  if (!rival) return;
  const others = rivals.map((each) => each.claim);
  const choice = (kept: Claim, dropped: readonly Claim[]) =>
    `disable ${listOf(dropped.map(switchOf))} and set ODMDATA="${bestOdmdata(plan, kept).text}"`;
  yield {
    id: 'uphy-lanes-unservable',
    // NVIDIA does not publish every table, but supports none that has both Ethernet and PCIe.
    severity: [claim, ...others].some(({ owner }) => owner === ETHERNET) ? 'error' : 'warning',
    message: `no known ODMDATA serves both ${claim.name} and ${namesOf(others)}, which are on the ${uphy.toUpperCase()} UPHY`,
    at: loss.at,
    related: rivals.map(({ at, claim: { name } }) => ({ at, message: `${name} needs it too` })),
    affects: [claim, ...others].map(({ node }) => node),
    fix: `${choice(claim, others)}; or ${choice(rival.claim, [claim])}`,
  };
}

/** The value that the tree needs, where the default is not it. */
function* checkDefault(plan: LanePlan): Iterable<Finding> {
  const guessed = plan.uphys.filter(({ isFlashed }) => !isFlashed);
  const value = bestOdmdata({ ...plan, uphys: guessed });
  const gains = guessed.flatMap(({ uphy, servable, table }) =>
    servable.filter((claim) => !isServed(table, claim) && isServed(value.tableOf(uphy), claim)),
  );
  const contests = guessed.flatMap(({ uphy, servable, table }) =>
    lossesUnder(value.tableOf(uphy) ?? table, servable).flatMap(({ claim, rival, isDead }) => {
      const lane = rival && isDead && claim.isHarmless ? sharedLane(claim, rival) : undefined;
      if (lane === undefined) return [];
      const other = bestOdmdata({ ...plan, uphys: guessed }, claim).text;
      return { claim, text: `gives ${laneName(uphy, lane)} to ${rival?.name}, and "${other}" to ${claim.name}` };
    }),
  );
  const subject = gains[0] ?? contests[0]?.claim;
  if (!subject) return;
  const choices = listOf(contests.map(({ text }) => text));
  yield {
    id: 'uphy-odmdata-needed',
    severity: 'note',
    message:
      gains.length > 0
        ? `this tree needs ODMDATA="${value.text}", since the default does not serve ${namesOf(gains)}${choices && `; that ${choices}`}`
        : `the tree enables two users of one lane: the default ODMDATA, "${value.text}", ${choices}`,
    at: subject.lanes[0]?.at,
    related: gains
      .slice(1)
      .map(({ lanes, node, name }) => ({ at: lanes[0]?.at ?? { node }, message: `${name} needs it too` })),
    fix: 'set it in the flash configuration, and give it with --odmdata to check the board as it is flashed',
  };
}

function* check(run: Run): Iterable<Finding> {
  const plan = planOf(run);
  if (!plan) return;
  const findings = plan.uphys.flatMap((uphy) => [
    ...(uphy.isFlashed ? checkFlashed(uphy, plan, run) : checkServable(uphy, plan)),
  ]);
  yield* findings;
  if (!findings.some(({ id }) => id === 'uphy-lanes-unservable')) yield* checkDefault(plan);
}

/** The tree against the lanes that ODMDATA gives out. */
export const uphyLaneOwners: Rule = {
  check,
  findings: {
    'uphy-lane-unassigned': {
      summary: 'ODMDATA does not give a link the lanes that the tree expects',
      explanation:
        'From Tegra186 on, firmware shares the UPHY lanes out before Linux starts, and the tree cannot change that. A PCIe link without its first lane never comes up, and on Orin an access to the P2U of a lane that is not set up can stop the board with a RAS error. A SuperSpeed port without its lane runs at USB 2 speed. Change ODMDATA in the flash configuration and flash again; a new tree alone does nothing.',
    },
    'uphy-lane-contested': {
      summary: 'The tree enables two users of one lane, and ODMDATA gives it to one',
      explanation:
        'This is harmless where nothing is wired to the loser, and shipping trees often leave both enabled. If the board does use the loser, change ODMDATA. Otherwise disable it.',
      merging: { keepsSeverity: true },
    },
    'uphy-lanes-unservable': {
      summary: 'No known ODMDATA serves all the links that the tree enables',
      explanation:
        'Each link has a configuration of its UPHY, but none has them all: on AGX Orin, C7 and the 10G Ethernet exclude each other. Disable the one that the board does not have. Between PCIe controllers it is a warning, since NVIDIA does not publish every configuration.',
    },
    'uphy-odmdata-needed': {
      summary: "The tree needs an ODMDATA other than the module's default",
      explanation:
        'No ODMDATA was given, so every link was simulated with the lanes that the tree asks for. With the stock flash configuration, the links that are named would be dead or narrow. Set the value in the flash configuration, and pass it with --odmdata.',
    },
  },
};
