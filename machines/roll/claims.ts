/** What people say that they have done to a roll, and what that adds up to. A forward pass can overrule any of it. */
import { fromSpans, type IndexSet, type Span } from '../job/index-set.ts';
import type { Author } from './action-record.ts';

export interface Claim {
  /** The claims of a roll count from 1. */
  id: number;
  how: 'replace' | 'remove' | 'accept' | 'start-roll' | 'settle';
  /** The defects that it is about. */
  defects: readonly number[];
  /** For a repair: who has claimed it. */
  author?: Author | undefined;
  /** For Remove: the indexes that are not due any more. A scan of one of them shortens this. */
  removed?: Span | undefined;
  /** For Remove: the indexes that were said to be cut out, if the web was spliced. */
  cut?: Span | undefined;
  /** For Replace: how many new stickers the defect needs. */
  needed?: number | undefined;
  /** For Replace: how many new stickers have been counted. */
  counted?: number | undefined;
}

/** A roll keeps all its claims, so it takes no further Replace or Remove once it has this many. */
export const MAX_CLAIMS = 5000;

export interface ClaimTotals {
  /** The indexes whose stickers were removed on purpose, and so are not due. */
  removed: IndexSet;
  replaced: number;
  splices: number;
}

export function replacedBy(claims: readonly Claim[]): number {
  return claims.reduce((sum, { counted = 0 }) => sum + counted, 0);
}

export function totalsOf(claims: readonly Claim[], count: number): ClaimTotals {
  // Whoever uses Replace after Remove for the same defect has changed their mind, so its numbers are due again.
  const replacedAt = new Map(
    claims.flatMap(({ id, how, defects }) =>
      how === 'replace' ? defects.map((defect) => [defect, id]) : [],
    ),
  );
  const stands = ({ id, cut, defects: [defect = 0] }: Claim): boolean =>
    cut !== undefined || (replacedAt.get(defect) ?? 0) < id;
  return {
    removed: fromSpans(
      claims.filter(stands).flatMap(({ removed }) => (removed ? [removed] : [])),
      count,
    ),
    replaced: replacedBy(claims),
    splices: claims.filter(({ cut }) => cut).length,
  };
}

/** The page asks for the claim on each open defect, on the thread that judges the scans, so each list is indexed once. */
const latestClaims = new WeakMap<readonly Claim[], Map<number, Claim>>();

/** The latest claim about a defect, if that says that the defect has been repaired. */
export function claimOn(
  { claims }: { claims: readonly Claim[] },
  { defect }: { defect: number },
): Claim | undefined {
  const latest =
    latestClaims.get(claims) ?? new Map(claims.flatMap((claim) => claim.defects.map((id) => [id, claim])));
  latestClaims.set(claims, latest);
  const claim = latest.get(defect);
  return claim?.how === 'replace' || claim?.how === 'remove' ? claim : undefined;
}
