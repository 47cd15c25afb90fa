// The entry that VS Code's extension host loads.
const { readdirSync } = require('node:fs');
const path = require('node:path');
const Mocha = require('mocha');
const { reset } = require('./support.cjs');

exports.run = () => {
  const mocha = new Mocha({
    timeout: 180_000,
    slow: 20_000,
    grep: process.env.ORMLENS_EDITOR_GREP,
    rootHooks: { afterEach: reset },
  });
  for (const name of readdirSync(__dirname))
    if (name.endsWith('.test.cjs')) mocha.addFile(path.join(__dirname, name));
  return new Promise((resolve, reject) => {
    mocha.run((failures) => (failures > 0 ? reject(new Error(`${failures} failed.`)) : resolve()));
  });
};
