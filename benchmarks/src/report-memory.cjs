// Preloaded with --expose-gc: tells the parent the processor time so far, or what the process holds.
process.on('message', (question) => {
  if (question === 'time') return process.send(process.cpuUsage());
  globalThis.gc();
  process.send(process.memoryUsage());
});
