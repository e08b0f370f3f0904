// Loaded into a measured process with `--require`, to tell of its peak memory.
const { writeSync } = process.getBuiltinModule('node:fs');
process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
