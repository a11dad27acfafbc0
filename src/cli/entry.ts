#!/usr/bin/env node
// An old Node fails on the rest of Foyer as it loads it, so this file imports nothing and keeps to old syntax.
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

if (major >= 22 || (major === 20 && minor >= 19)) {
  void import('./main.js');
} else {
  process.stderr.write(
    `foyer: This is Node ${process.versions.node}, at ${process.execPath}. Foyer needs Node 20.19, or 22 or later. ` +
      'Install one, and then install Foyer again with it.\n',
  );
  process.exitCode = 1;
}
