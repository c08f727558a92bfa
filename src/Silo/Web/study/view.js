// The JSON of GET /api/v1/studies/{id}/view, which a study's report holds too. Values are in the user's own units and
// sign, and every number is finite. With ?surface=false the reply leaves out `landscape.surface`, which never changes.

/**
 * @typedef {object} StudyView
 * @property {StudyState} state
 * @property {ObjectiveView} objective
 * @property {VariableView[]} variables In the study's order. A benchmark has the one vector x.
 * @property {IslandView[]} islands The first 64 at most; `state.islands` counts all. Empty for a lone island.
 * @property {TrialsView} trials
 * @property {BeliefsView | null} beliefs Null unless the algorithm is cultural.
 * @property {string | null} traceUrl An http(s) address; null without a dashboard or a trace.
 * @property {FitView | null} fit Null unless the study is a fit and has a best point.
 * @property {LandscapeView | null} landscape Null unless exactly two variables are free.
 */

/**
 * @typedef {object} TrialsView
 * @property {boolean} shown Whether the trials are stored, or cheap enough to replay. The page fetches them itself.
 * @property {number | null} total In a report, how many there are.
 * @property {string | null} csv In a report, those that it holds, as CSV in gzip and base64.
 */

/** @typedef {[evaluations: number, value: number]} HistoryPoint */

/** @typedef {number | string | boolean} Value */

/**
 * What `status --json` prints.
 * @typedef {object} StudyState
 * @property {string} id
 * @property {string} name
 * @property {string} algorithm
 * @property {number} seed
 * @property {"running" | "paused" | "completed" | "cancelled" | "failed"} status A queued study is "running".
 * @property {StopReason | null} stopReason
 * @property {number} evaluations
 * @property {number} failedEvaluations
 * @property {number} [lostTrials]
 * @property {number} [inheritedTrials] How many of the evaluations it took over from the study that it continues.
 * @property {{ used: number, skipped: number, holdsBest: boolean }} [known]
 * @property {number} elapsedSeconds
 * @property {Solution | null} best
 * @property {FitSummary} [fit]
 * @property {HistoryPoint[]} history The best feasible value's improvements. A known result stands at 0 evaluations.
 * @property {"minimize" | "maximize"} goal
 * @property {number} islands
 * @property {number | null} budget
 * @property {string} [message]
 * @property {string} submitted An ISO 8601 time.
 * @property {boolean} queued
 * @property {string | null} [fault] What keeps it from running.
 * @property {string | null} [faultSince] An ISO 8601 time.
 * @property {{ from: string, to: string, evaluations: number }[]} [versionChanges]
 * @property {{ coordinator: string, islands: (string | null)[], beliefs: string | null } | null} placement
 * @property {{ name: string, joined: string, running: number, answered: number }[] | null} workers
 * @property {string | null} [advice] Which key to set, while workers are idle.
 * @property {number | null} timeLimitSeconds
 * @property {string | null} traceId
 */

/**
 * @typedef {"evaluations" | "target" | "time" | "converged" | "exhausted" | "no-valid-evaluation" | "interrupted"
 *   | "patience" | "cancelled" | "error"} StopReason
 */

/**
 * @typedef {object} Solution
 * @property {number} value
 * @property {boolean} feasible
 * @property {Record<string, Value | Value[]>} variables An array where the variable has a size.
 * @property {number} violation
 * @property {string} [foundBy]
 * @property {{ value: number, standardError: number }} [estimate] In a noisy study that has stopped.
 * @property {Record<string, number>} [outputs]
 * @property {{ constraint: string, margin: number }[]} constraints A margin is 0 or more where it is met.
 */

/**
 * @typedef {object} FitSummary
 * @property {number} rowsUsed
 * @property {number} rowsLeftOut
 * @property {number} degreesOfFreedom
 * @property {number | null} residualStandardDeviation
 * @property {number | null} rSquared
 * @property {Record<string, number | null>} standardErrors By `b` or `c[1]`; empty unless the study has completed.
 * @property {Record<string, number[] | null>} intervals The ends of each 95% confidence interval.
 * @property {Record<string, Record<string, number>>} correlations
 * @property {Record<string, { value: number | null, standardError: number | null, interval: number[] | null }>} derived
 * @property {string[]} onBound
 * @property {string[]} notIdentifiable
 * @property {string[]} warnings
 */

/**
 * @typedef {object} ObjectiveView
 * @property {"formula" | "benchmark" | "fit" | "command" | "external"} kind
 * @property {string} text One line to follow "Minimize" or "Maximize": the formula, or words. Long ones are cut.
 * @property {string[]} lets Each named sub-expression as `name = formula`; the first 50.
 * @property {string[]} constraints As they were written; the first 50.
 * @property {number | null} target
 */

/**
 * @typedef {object} VariableView
 * @property {string} name
 * @property {"real" | "integer" | "choice"} type
 * @property {"linear" | "log"} scale
 * @property {number | null} size The length of a vector, whose elements count from 1.
 * @property {number | null} min Null for a choice.
 * @property {number | null} max The highest value, which a step may leave below the study's max.
 * @property {number | null} step
 * @property {Value[] | null} choices The first 100; numbers are in rising order.
 * @property {number | null} choiceCount
 * @property {boolean} pinned Whether it has one value only.
 */

/**
 * @typedef {object} IslandView
 * @property {number} index From 0, as in `state.placement.islands`. People see it counted from 1.
 * @property {HistoryPoint[]} history Its best feasible value, migrants included, by the whole study's evaluations.
 */

/**
 * Each list of numbers has one for each of `evaluations`, and is empty before the first round.
 * @typedef {object} BeliefsView
 * @property {number[]} evaluations
 * @property {number[]} eras How often the culture had started anew.
 * @property {number[]} width The box's mean width, as a share of the ranges.
 * @property {BeliefBounds[]} box The normative box, for the first 16 free variables.
 * @property {{ name: string, shares: number[] }[]} operators They sum to 1. Empty where there is only one operator.
 */

/**
 * @typedef {object} BeliefBounds
 * @property {PlotAxis} axis
 * @property {number[]} lower
 * @property {number[]} upper
 */

/**
 * One free variable as an axis. A place on it is the variable's value or, for a choice, an index into `labels`.
 * @typedef {object} PlotAxis
 * @property {string} name Such as `r` or `x[2]`.
 * @property {"real" | "integer" | "choice"} type
 * @property {"linear" | "log"} scale
 * @property {number} min Half a step below the first value, unless it is real and has no step.
 * @property {number} max
 * @property {number | null} step
 * @property {string[] | null} labels A choice's values; the first 100.
 */

/**
 * A fit at the best point. `x`, `observed`, `fitted` and `residuals` have a number for each row that is shown.
 * @typedef {object} FitView
 * @property {string} left The side that is observed, as it was written.
 * @property {string | null} predictor The column that `x` holds; null where no column suits.
 * @property {string | null} weights Their formula. With it, a residual is multiplied by its weight's root.
 * @property {number} rows How many rows the fit uses.
 * @property {number} scanned How many of them were computed to choose those that are shown.
 * @property {number} outliers How many rows are shown for their large residuals alone. They come last.
 * @property {number[]} numbers Each row's number among those used, from 1.
 * @property {number[] | null} x
 * @property {number[]} observed
 * @property {number[]} fitted
 * @property {number[]} residuals
 * @property {"linear" | "log"} scale What suits the predictor.
 * @property {FitCurve | null} curve Null also where there are groups.
 * @property {{ label: string, curve: FitCurve | null }[]} groups
 * @property {number[] | null} groupOfRow Each row's place in those.
 */

/**
 * @typedef {object} FitCurve
 * @property {number[]} x
 * @property {(number | null)[]} y Null where the model has no value.
 * @property {(number | null)[] | null} reach How far the 95% confidence band reaches above and below.
 */

/**
 * @typedef {object} LandscapeView
 * @property {PlotAxis} x
 * @property {PlotAxis} y
 * @property {Surface | null} surface Null where it was not asked for, or cannot be had.
 * @property {string | null} note Why it cannot be had.
 * @property {{ x: PlotAxis, y: PlotAxis, surface: Surface } | null} closeUp The part around the best point. Null
 * while the study runs, and with ?surface=false while it is paused.
 * @property {Mark | null} best
 * @property {Mark[]} islands Each island's best; empty for a lone island.
 * @property {Mark[]} path Where the best point has been, thinned.
 */

/**
 * The cells run along x first, from the low ends.
 * @typedef {object} Surface
 * @property {number[]} xEdges One more than there are columns.
 * @property {number[]} yEdges
 * @property {(number | null)[] | null} values Null where an evaluation fails; null in all where workers evaluate.
 * @property {string} infeasible A "1" for each cell that misses a constraint and a "0" for the others; or empty.
 * @property {string | null} note What the picture leaves out.
 */

/**
 * @typedef {object} Mark
 * @property {number} x
 * @property {number} y
 * @property {number} value
 * @property {boolean} feasible
 */

export {};
