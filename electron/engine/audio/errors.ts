import { CradleError } from '../../../shared/errors.ts';

export function damagedHeaders(): CradleError {
  return new CradleError('damaged', 'Its headers are damaged or cut short.');
}
