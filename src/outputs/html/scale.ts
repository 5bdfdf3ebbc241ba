/** Floats only place the marks. Beyond its ends, a scale gives the edge. */
export function scale(low: number, high: number, from: number, to: number): (value: number) => number {
  const share = (value: number): number =>
    high === low ? 0.5 + Math.sign(value - low) : (value - low) / (high - low);
  return (value) => Math.round(10 * (from + Math.min(1, Math.max(0, share(value))) * (to - from))) / 10;
}
