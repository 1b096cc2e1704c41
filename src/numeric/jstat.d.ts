// The parts that we use of a package that ships no types.
declare module 'jstat' {
  const jStat: {
    normal: {
      cdf(x: number, mean: number, deviation: number): number;
      pdf(x: number, mean: number, deviation: number): number;
      inv(share: number, mean: number, deviation: number): number;
    };
    chisquare: { cdf(x: number, freedom: number): number };
    studentt: { inv(share: number, freedom: number): number };
    centralF: { cdf(x: number, above: number, below: number): number };
  };
  export default jStat;
}
