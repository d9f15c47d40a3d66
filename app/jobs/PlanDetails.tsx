import type { ReactNode } from 'react';
import type { ListChange, Plan, RatingChange } from '../../shared/jobs.ts';
import { countOf } from '../../shared/units.ts';
import { LineGroup, type Line } from '../ui/LineGroup.tsx';

const listActions: Record<ListChange['action'], string> = {
  create: 'will be made',
  change: 'will change',
  delete: 'will be deleted',
};

/** What a plan does besides moving tracks. */
export function PlanDetails({ plan }: { plan: Plan }): ReactNode {
  const { findings, listChanges, ratings, request } = plan;
  const contested = ratings.filter(({ overrules }) => overrules !== undefined);
  const agreed = ratings.filter(({ overrules }) => overrules === undefined);
  return (
    <>
      <LineGroup
        title="Found"
        open
        lines={findings.map(({ path, message, repair }) => ({
          text: path,
          detail: `${message} ${repair ? `Repair: ${repair}` : 'Cradle cannot repair this.'}`,
        }))}
      />
      <LineGroup title="Rated on both sides" open warning lines={contested.map(ratingLine)} />
      <LineGroup title="Ratings" open={agreed.length <= 8} lines={agreed.map(ratingLine)} />
      {request.kind !== 'remove' && (
        <LineGroup
          title="Lists that change"
          open={listChanges.length <= 8}
          lines={listChanges.map(({ name, action }) => ({
            text: name,
            aside: listActions[action],
          }))}
        />
      )}
    </>
  );
}

function ratingLine({ title, rating, to, overrules }: RatingChange): Line {
  const starsOf = (stars: number): string => (stars > 0 ? countOf(stars, 'star') : 'no stars');
  return {
    text: title,
    aside: `${starsOf(rating)} to the ${to}`,
    detail:
      overrules === undefined
        ? undefined
        : `It was rated in both places. The ${to} had ${starsOf(overrules)}, and gets the later rating.`,
  };
}
