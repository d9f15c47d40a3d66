// npm run cradle -- ARGUMENTS: the command, from where the user stands rather than the root.
import { pathToFileURL } from 'node:url';
import { command } from './paths.ts';

process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(command).href);
