// npm run package [-- --dir]
import { parseArgs } from 'node:util';
import { packageApp } from './packaging.ts';

const { values } = parseArgs({ options: { dir: { type: 'boolean', default: false } } });
await packageApp({ unpacked: values.dir });
