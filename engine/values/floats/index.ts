// Elementary functions with the same bits on every Node and processor. JavaScript lets `Math` and `**` approximate, and
// V8's answers have changed, which a trace does not survive. These use only what IEEE 754 defines exactly.
//
// The methods and coefficients are those of Sun's fdlibm, in the variants that Node 20 and 22 have on x86-64. Stored
// traces depend on every rounding, so no sum here may be regrouped, not even to make it more accurate.

export { acos, asin, atan, atan2 } from './arcs.ts';
export { asinh, cosh, exp, sinh } from './exponentials.ts';
export { log, log2, log10 } from './logarithms.ts';
export { hypot, pow } from './powers.ts';
export { cos, sin, tan } from './trigonometry.ts';
