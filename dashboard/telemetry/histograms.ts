// Histograms of either kind as plain buckets, and the percentiles that those give.

import type { Fields } from "./fields.js";

const MAX_BUCKETS = 320;

export interface Bucket {
  low: number;
  high: number;
  count: number;
}

/** The buckets that are not empty, from the lowest up. */
export function bucketsOf(point: Fields): Bucket[] {
  const buckets = point.has("bucketCounts") ? explicitBuckets(point) : exponentialBuckets(point);
  return buckets.filter(({ count }) => count > 0);
}

function explicitBuckets(point: Fields): Bucket[] {
  const bounds = point.numbers("explicitBounds", MAX_BUCKETS);
  return point
    .numbers("bucketCounts", MAX_BUCKETS)
    .map((count, index) => ({ low: bounds[index - 1] ?? -Infinity, high: bounds[index] ?? Infinity, count }));
}

function exponentialBuckets(point: Fields): Bucket[] {
  const boundAt = (index: number) => 2 ** (index * 2 ** -point.number("scale"));
  const side = (buckets: Fields) =>
    buckets.numbers("bucketCounts", MAX_BUCKETS / 2).map((count, place) => {
      const index = buckets.number("offset") + place;
      return { low: boundAt(index), high: boundAt(index + 1), count };
    });
  const negative = side(point.child("negative")).map(({ low, high, count }) => ({ low: -high, high: -low, count }));
  const zero = { low: 0, high: 0, count: point.number("zeroCount") };
  return [...negative.toReversed(), zero, ...side(point.child("positive"))];
}

/** What has been recorded since the earlier buckets. There is no telling if the bounds have changed. */
export function bucketsSince(earlier: Bucket[], later: Bucket[]): Bucket[] {
  const keyOf = ({ low, high }: Bucket) => `${low} ${high}`;
  const before = new Map(earlier.map((bucket) => [keyOf(bucket), bucket.count]));
  const kept = new Set(later.map(keyOf));
  if (!earlier.every((bucket) => kept.has(keyOf(bucket)))) return [];
  return later
    .map((bucket) => ({ ...bucket, count: bucket.count - (before.get(keyOf(bucket)) ?? 0) }))
    .filter(({ count }) => count > 0);
}

/** An estimate, which takes the values in a bucket to be evenly spread. Without any it is NaN. */
export function percentile(buckets: Bucket[], fraction: number, min: number, max: number): number {
  let rank = fraction * buckets.reduce((sum, { count }) => sum + count, 0);
  for (const bucket of buckets) {
    const [low, high] = [Math.max(bucket.low, min), Math.min(bucket.high, max)];
    if (rank > bucket.count) rank -= bucket.count;
    else if (low === -Infinity) return high;
    else if (high === Infinity) return low;
    else return low + ((high - low) * rank) / bucket.count;
  }
  return Number.NaN;
}
