// Numbers as people read them. They look alike in every locale, as they do on the command line.

const grouped = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

/**
 * A value to so many significant digits, which can be pasted into a study file: 6059.71, 1.5e-9. A dash for none.
 * @param {number | null | undefined} value
 */
export function number(value, digits = 6) {
  if (value === null || value === undefined || Number.isNaN(value)) {
    return "–";
  }

  if (!Number.isFinite(value)) {
    return value > 0 ? "∞" : "-∞";
  }

  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 10 ** Math.max(digits, 6))) {
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  }

  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/**
 * A whole number, with the noun if one is given: "12,000", "1 island", "4 islands".
 * @param {number} value
 * @param {string} [noun]
 */
export function count(value, noun) {
  return grouped.format(value) + (noun ? ` ${noun}${value === 1 ? "" : "s"}` : "");
}

/**
 * A count in few letters, for an axis: 250, 20k, 1.5M.
 * @param {number} value
 */
export function shortCount(value) {
  return compact.format(value).replace("K", "k");
}

/** @param {number} share From 0 to 1. */
export function percent(share) {
  return `${number(100 * share, 3)}%`;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 59.95) {
    return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  }

  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  const text = minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return text.replace(/ 0 \w+$/, "");
}
