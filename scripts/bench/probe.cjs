// Preloaded into a measured process. It answers on file descriptor 3: at exit, and on SIGUSR2.
const { writeSync } = require('node:fs');

const tell = (facts) => writeSync(3, `${JSON.stringify(facts)}\n`);
process.on('exit', () => tell({ peakMegabytes: process.resourceUsage().maxRSS / 1024 }));
process.on('SIGUSR2', () => {
  globalThis.gc();
  tell({ liveMegabytes: process.memoryUsage().heapUsed / 2 ** 20 });
});
