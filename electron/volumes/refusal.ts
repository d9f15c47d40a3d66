import { toFault, type Fault } from '../../shared/errors.ts';
import { consentRemedy } from '../../shared/no-player-advice.ts';

/** The fault, if a volume could not be read for want of the user's consent. */
export function refusalOf(error: unknown): Fault | undefined {
  const fault = toFault(error);
  return fault.remedy === consentRemedy ? fault : undefined;
}
