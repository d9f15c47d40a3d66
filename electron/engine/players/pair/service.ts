import type { Task } from '../../task.ts';
import { cardOf, forgetCard, pairCard } from './pairing.ts';

export const pairService = {
  pairCard: (args: { player: string; card: string }, task: Task) =>
    pairCard(args.player, args.card, {}, task),
  forgetCard: (player: string) => forgetCard(player),
  cardOf: (player: string) => cardOf(player),
};
