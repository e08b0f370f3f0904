// Loaded into a measured process. It is CommonJS because `--import` would start the loader of ES modules, at a cost.
const { writeSync } = process.getBuiltinModule('node:fs');
process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
