// The import rules of docs/architecture.md. Floors are listed from the top down.
const floors = {
  composition: 'board|report',
  chips: 'soc-[^/]+',
  blocks: null, // every package that no other floor names
  frameworks: 'phy-core|reset|memory-controller|clock|regulator|gpio|pwm|usb|pci',
  platforms: 'sim|qemu',
  kernel: 'core',
  ground: 'dt',
};

const named = Object.values(floors).filter(Boolean).join('|');
const folderOf = (floor) => (floors[floor] ? `^packages/(${floors[floor]})/` : `^packages/(?!(${named})/)`);
const tests = '\\.test\\.ts$|/test-support(\\.ts$|/)';
const model = '^packages/[^/]+/src/model/';
const names = Object.keys(floors);

module.exports = {
  forbidden: [
    ...names.map((floor, depth) => ({
      name: `${floor}-imports-only-downwards`,
      severity: 'error',
      from: { path: folderOf(floor) },
      to: { path: ['^apps/', ...names.slice(0, depth).map(folderOf)] },
    })),
    {
      name: 'no-package-cycles',
      severity: 'error',
      scope: 'folder',
      from: { path: '^(packages|apps)/[^/]+$' },
      to: { circular: true },
    },
    {
      name: 'no-module-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    {
      name: 'drivers-never-import-models',
      comment: 'Drivers and models meet only at registers, interrupts and DMA memory.',
      severity: 'error',
      from: {
        path: '^packages/',
        pathNot: [
          tests,
          model,
          '/src/testing/',
          folderOf('composition'),
          '^packages/sim/',
          '^packages/soc-[^/]+/src/(?!driver/)',
        ],
      },
      to: { path: [model, '^packages/sim/'] },
    },
    {
      name: 'models-never-import-drivers',
      severity: 'error',
      from: { path: model, pathNot: tests },
      to: { path: '^packages/[^/]+/src/driver/' },
    },
    {
      name: 'libraries-run-in-a-browser',
      severity: 'error',
      from: { path: '^packages/', pathNot: [tests, '^packages/qemu/', '^packages/[^/]+/src/node/'] },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'packages-meet-at-their-exports',
      severity: 'error',
      from: { path: '^((?:packages|apps)/[^/]+)/' },
      to: { path: '^(packages|apps)/', pathNot: '^$1/', dependencyTypes: ['local'] },
    },
    { name: 'every-import-resolves', severity: 'error', from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(packages|apps)/[^/]+/dist/' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['@sdk/source', 'import', 'node', 'default'],
    },
  },
};
