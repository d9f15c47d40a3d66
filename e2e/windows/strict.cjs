/* global process */
// Loaded ahead of the command: gives Windows' own answer where Wine's is more lenient.
const fs = process.getBuiltinModule('node:fs');
const { parse, resolve } = process.getBuiltinModule('node:path');

const emptySlot = 'G:\\';

const isRoot = (path) => resolve(path) === parse(resolve(path)).root;
// Run as root, Wine shows the read-only attribute but does not enforce it.
const isReadOnly = (path) => fs.existsSync(path) && !(fs.statSync(path).mode & 0o200);
const writes = (flags) => typeof flags === 'number' && (flags & fs.constants.O_RDWR) !== 0;
const inEmptySlot = (path) => resolve(path).toUpperCase().startsWith(emptySlot) && 'UNKNOWN';

const refusals = {
  mkdir: (path) => isRoot(path) && 'EPERM',
  rename: (_from, to) => isReadOnly(to) && 'EPERM',
  open: (path, flags) => writes(flags) && isReadOnly(path) && 'EPERM',
  realpath: inEmptySlot,
  stat: inEmptySlot,
};

for (const [name, refusalOf] of Object.entries(refusals)) {
  const check = (args) => {
    const code = refusalOf(...args);
    if (code) throw Object.assign(new Error(`${code}: ${name}`), { code, path: args[0] });
    return args;
  };
  const [now, later] = [fs[`${name}Sync`], fs.promises[name]];
  fs[`${name}Sync`] = Object.assign((...args) => now(...check(args)), now);
  fs.promises[name] = async (...args) => later(...check(args));
}
