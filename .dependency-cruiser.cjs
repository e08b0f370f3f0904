const genericPackages = require('./scripts/generic-packages.json');

// The import rules of docs/architecture.md. Layers are listed from the top down.
const layers = {
  tools: 'lsp|project|linux',
  composition: 'board|report|fix',
  knowledge: 'soc-[^/]+|parts|jetson-linux',
  analysis: 'diagnosis|inspection|wiring|kconfig|dmesg',
  run: 'run',
  blocks: null, // every package that no other layer names
  frameworks: 'phy-core|reset|memory-controller|clock|regulator|gpio|pwm|usb|pci',
  platforms: 'sim|qemu',
  kernel: 'core',
  trees: 'dt',
};

const named = Object.values(layers).filter(Boolean).join('|');
const folderOf = (layer) => (layers[layer] ? `^packages/(${layers[layer]})/` : `^packages/(?!(${named})/)`);
const generic = `^(packages/(${genericPackages.join('|')})|apps/cli)/`;
const tests = '\\.test\\.ts$|/test-support(\\.ts$|/)';
const model = '^packages/[^/]+/src/model/';
const names = Object.keys(layers);

module.exports = {
  forbidden: [
    ...names.map((layer, depth) => ({
      name: `${layer}-imports-only-downwards`,
      severity: 'error',
      from: { path: folderOf(layer) },
      to: { path: ['^apps/', ...names.slice(0, depth).map(folderOf)] },
    })),
    {
      name: 'generic-layers-import-no-vendor',
      comment: 'A chip, its blocks and its kernel reach the generic layers as a plug-in, through one list.',
      severity: 'error',
      from: { path: generic, pathNot: [tests, '^packages/board/src/built-ins/'] },
      to: { path: '^packages/', pathNot: [generic, '^packages/xhci/'] },
    },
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
          ...['composition', 'analysis', 'run'].map(folderOf),
          '^packages/(sim|qemu|linux|jetson-linux)/',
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
      from: { path: '^packages/', pathNot: [tests, '^packages/(qemu|linux)/', '^packages/[^/]+/src/node/'] },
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
