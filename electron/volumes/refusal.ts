import { toFault, type Fault } from '../../shared/errors.ts';
import { consentRemedy } from '../../shared/no-player-advice.ts';

/** The fault, if the user should hear of it: consent is lacking, or it is a player that Cradle cannot serve. */
export function refusalOf(error: unknown): Fault | undefined {
  const fault = toFault(error);
  return fault.remedy === consentRemedy || fault.code === 'unsupported' ? fault : undefined;
}
