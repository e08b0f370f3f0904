/** How findings with one ID relate to others, so that one mistake is reported once. */
export interface MergeHints {
  /**
   * The finding is a typo, and replaces the findings about what was meant: its first related site, or else its own.
   * `property` asks for that related site. `subtree` also covers what the misplaced node's children would have set,
   * and `device` whatever points into the device.
   */
  readonly typo?: 'line' | 'property' | 'subtree' | 'device';
  /** One mistake gives many of them, and those that share a site are one. */
  readonly spreads?: boolean;
  /** It follows from an earlier finding that shares a site with it: any, or one with these IDs. */
  readonly followsFrom?: 'any' | readonly string[];
  /** The device does not answer, which explains whatever goes wrong with its consumers. */
  readonly silencesDevice?: boolean;
  /** What it affects may probe, but does not work, which explains whatever goes wrong with their consumers. */
  readonly breaksAffected?: boolean;
  /** It stays as severe as it is, whatever follows from it. */
  readonly keepsSeverity?: boolean;
}

/** What a finding's ID means. */
export interface FindingDoc {
  /** One line. */
  readonly summary: string;
  /** What Linux does, what the user sees, and how it is usually fixed. */
  readonly explanation: string;
  readonly merging?: MergeHints;
}

/** Finding IDs and what they mean. */
export type Catalogue = Readonly<Record<string, FindingDoc>>;
