declare module 'jstat' {
  const jStat: {
    normal: {
      cdf(x: number, mean: number, deviation: number): number;
      inv(probability: number, mean: number, deviation: number): number;
    };
    mean(values: readonly number[]): number;
    median(values: readonly number[]): number;
    covariance(xs: readonly number[], ys: readonly number[]): number;
  };
  export default jStat;
}
