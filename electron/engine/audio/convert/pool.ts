export { convertToMp3, poolSize, type Conversion } from './convert.ts';
