export interface FindingDoc {
  /** One line. */
  readonly summary: string;
  /** What Linux does, what the user sees, and how it is usually mended. */
  readonly explanation: string;
}

/** Finding IDs and what they mean. */
export type Catalogue = Readonly<Record<string, FindingDoc>>;
