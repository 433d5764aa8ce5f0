// Turns what neighbours want into flex properties. Yoga overflows when it shrinks boxes that have a least size, so
// nothing here shrinks: a box starts from what it is sure of, and grows.

import { clamp } from '../geometry.ts';

/** Along the parent's axis, in cells, with the border that comes before. */
export interface Flex {
  readonly basis: number;
  readonly grow: number;
}

export interface Claim {
  readonly least: number;
  readonly wanted: number;
  /** Its part of the room when not all can have what they want, and of the room that nobody wants. */
  readonly weight: number;
  readonly appetite: number;
  /** The size that the user has set. */
  readonly chosen: number | undefined;
}

/** Modest claims are met in full, and the others share the rest. */
export function share(room: number, claims: readonly Claim[]): Flex[] {
  const sizes = new Map<Claim, number>();
  const open = () => claims.filter((claim) => !sizes.has(claim));
  const total = (part: 'least' | 'weight') => open().reduce((sum, claim) => sum + claim[part], 0);
  const spare = () => room - total('least') - [...sizes.values()].reduce((sum, size) => sum + size, 0);
  for (const claim of claims) {
    if (claim.chosen !== undefined)
      sizes.set(claim, clamp(Math.round(claim.chosen), claim.least, claim.least + spare()));
  }
  const isModest = ({ wanted, least, weight }: Claim) => wanted - least <= (spare() * weight) / total('weight');
  for (let met = open().find(isModest); met; met = open().find(isModest))
    sizes.set(met, Math.max(met.least, met.wanted));
  const isAllChosen = claims.every(({ chosen }) => chosen !== undefined);
  return claims.map((claim) => {
    const basis = sizes.get(claim);
    if (basis === undefined) return { basis: claim.least, grow: claim.weight };
    return { basis, grow: isAllChosen ? 1 : open().length > 0 || claim.chosen !== undefined ? 0 : claim.appetite };
  });
}
