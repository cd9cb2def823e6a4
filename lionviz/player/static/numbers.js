/** Numbers as people read them, and round values for axes. */

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
/** By significant digits; making one takes far longer than using it. @type {Intl.NumberFormat[]} */
const formats = [];

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** @param {number} value */
export const count = (value) => WHOLE.format(value);

/** @param {number} value @param {number} [digits] */
export function short(value, digits = 3) {
  if (!Number.isFinite(value)) return "none";
  const size = Math.abs(value);
  const kept = Math.max(digits, Math.ceil(Math.log10(size + 1)));
  const text =
    size !== 0 && (size < 1e-3 || size >= 1e7)
      ? value.toExponential(Math.max(1, digits - 2)).replace(/\.0+e/, "e").replace("e+", "e")
      : (formats[kept] ??= new Intl.NumberFormat("en-US", { maximumSignificantDigits: kept })).format(value);
  return (value === 0 ? "0" : text).replaceAll("-", "−");
}

/** The fewest digits, from `least` up, at which `short` tells the values apart.
 * @param {number[]} values @param {number} least @param {number} [tie] A relative gap too small to matter. */
export function digitsApart(values, least, tie = 0) {
  const distinct = values.filter((value, i) =>
    Number.isFinite(value) && !values.slice(0, i).some((other) => Math.abs(other - value) <= tie * Math.abs(value)),
  );
  let digits = least;
  while (digits < 18 && new Set(distinct.map((value) => short(value, digits))).size < distinct.length) digits++;
  return digits;
}

/** @param {number} exponent */
export function powerOfTen(exponent) {
  return Math.abs(exponent) <= 3 ? short(10 ** exponent) : `1e${exponent}`.replace("-", "−");
}

/** 1, 2 or 5 times a power of ten, and no less than `least`. @param {number} least */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}

/** Round values between two ends, labelled with as many digits as tell them apart.
 * @param {number} low @param {number} high @param {number} most */
export function ticks(low, high, most) {
  const step = roundStep(high / most - low / most);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const digits = clamp(Math.ceil(Math.log10(size / step)) + 2, 3, 17);
  const found = [];
  for (let i = 0; i <= most && step > 0; i++) {
    const value = (Math.ceil(low / step) + i) * step;
    if (value <= high) found.push({ value, label: short(value, digits) });
  }
  return found;
}
