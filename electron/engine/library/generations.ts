export { storeFolder } from './stored.ts';
