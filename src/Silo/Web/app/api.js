// Calls to the silo that served the page.

export const studies = "/api/v1/studies";
export const experiments = "/api/v1/experiments";

/** The silo of `run --open` has no gateway, so no other command can reach it. */
export const isEmbedded = "embedded" in document.body.dataset;

/** Longer than the silo itself waits for its cluster. */
const patience = 45_000;

/** A refusal, as problem details give it. Its status is 0 where no answer came. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {{ detail?: string, field?: string, line?: number }} details
   */
  constructor(status, { detail, field, line }) {
    super(detail ?? (status ? `The silo answered with status ${status}.` : "The silo cannot be reached."));
    this.status = status;
    this.field = field;
    this.line = line;
  }

  /** @param {unknown} error Anything but a problem is a fault of the page's own, and is thrown on. */
  static of(error) {
    if (error instanceof Problem) {
      return error;
    }

    throw error;
  }
}

/**
 * @param {string} path What follows the base.
 * @param {RequestInit} [request]
 * @param {string} [base] The address of the studies or of the experiments.
 * @returns {Promise<any>} The answer's JSON, if it has any.
 * @throws {Problem}
 */
export async function call(path, request = {}, base = studies) {
  let response, json;
  try {
    response = await fetch(base + path, { ...request, signal: AbortSignal.timeout(patience) });
    json = response.headers.get("Content-Type")?.includes("json") ? await response.json() : null;
  } catch {
    throw new Problem(0, {});
  }

  // Something that stands in for the silo, such as a proxy's own page, may answer 200 too.
  if (!response.ok || (json === null && response.status !== 204)) {
    throw new Problem(response.status, json ?? {});
  }

  return json;
}
