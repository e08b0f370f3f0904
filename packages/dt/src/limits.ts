const MIB = 1 << 20;

/** What one tree may cost. Past any of these the input is refused. docs/device-trees.md lists them. */
export const LIMITS = {
  fileBytes: 64 * MIB,
  /** A FIT image, which holds a kernel and a ramdisk as well. */
  imageBytes: 1024 * MIB,
  /** The trees in one file. */
  choices: 10_000,
  /** Compression, archives and images, one inside another. */
  layers: 8,
  sourceFileBytes: 16 * MIB,
  /** Everything that one compilation reads or expands, counting a file each time it is included. */
  sourceBytes: 64 * MIB,
  /** All property values of one tree, and all the names and paths that compiling generates. */
  valueBytes: 64 * MIB,
  /** Nodes, properties, labels and references, together. */
  items: 1_000_000,
  nameLength: 1024,
  labelsPerNode: 256,
  /** How many nodes may share a label for a while, on the way to all but one being deleted. */
  nodesPerLabel: 16,
  /** The names of all properties, as a blob stores them. */
  nameBytes: 16 * MIB,
  nodeDepth: 256,
  expressionDepth: 256,
  includeDepth: 200,
  includes: 100_000,
  directives: 1_000_000,
  directiveBytes: MIB,
  macroUses: 2_000_000,
  macroDepth: 256,
  /** Tokens handled for one use of a macro, and for one whole compilation. */
  macroTokens: 1_000_000,
  totalMacroTokens: 10_000_000,
  errors: 20,
} as const;

export const TOO_MANY_ITEMS = `the tree has more nodes and properties than the limit of ${LIMITS.items}`;
