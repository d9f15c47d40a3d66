import * as v from 'valibot';
import { takes, text } from './ipc-call.ts';

export const pairCalls = {
  /** The card that the system shows in the slot of a player that has none paired. */
  cardOffer: takes({ player: text }).gives<{ path: string; label: string } | undefined>(),
  /** Pairs the offered card, or else asks the user for one. False if they cancel that. */
  pairCard: takes({ player: text, takesOffer: v.boolean() }).gives<boolean>(),
  forgetCard: takes({ player: text }),
};
