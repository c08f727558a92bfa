// Studies and experiments for the form to start from.

export const examples = [
  {
    title: "A tin can",
    about: "Two variables and a constraint",
    text: `# The can that holds 330 ml with the least metal.
name = "can"

[objective]
formula = "2*lid + 2*pi*r*h"
goal = "minimize"                 # or "maximize"
constraints = ["lid*h >= 330"]

[objective.let]
lid = "pi*r^2"

[variables]
r = [1, 10]
h = [1, 30]
# teeth = { min = 12, max = 60, type = "integer" }
# rate = { min = 1e-6, max = 1, scale = "log" }
# gauge = { choices = [0.5, 1, 4] }

[stop]                            # at the first rule that is met
evaluations = 20_000
# time = "10m"
`,
  },
  {
    title: "A pressure vessel",
    about: "Integers, reals and three constraints",
    text: `# The cheapest vessel of 750 cubic feet. Its plates come in sixteenths of an inch.
name = "pressure vessel"

[objective]
formula = "0.6224*ts*radius*length + 1.7781*th*radius^2 + ts^2*(3.1661*length + 19.84*radius)"
constraints = [
  "ts >= 0.0193*radius",
  "th >= 0.00954*radius",
  "pi*radius^2*(length + 4*radius/3) >= 1296000",
]

[objective.let]
ts = "shell/16"
th = "head/16"

[variables]
radius = [10, 200]
length = [10, 200]
shell = { min = 1, max = 99, type = "integer" }
head = { min = 1, max = 99, type = "integer" }

[search]
islands = 4

[stop]
evaluations = 100_000
`,
  },
  {
    title: "A long run",
    about: "Four islands to watch for a minute",
    text: `# Rastrigin's function has a local minimum near every point with whole coordinates.
name = "rastrigin"

[objective]
benchmark = "rastrigin"
dimension = 200
shift = 7

[search]
algorithm = "shade"
islands = 4

[stop]
evaluations = 10_000_000
time = "1m"
`,
  },
  {
    title: "A culture",
    about: "A belief space that guides its islands",
    text: `name = "culture"

[objective]
benchmark = "ackley"
dimension = 30
shift = 3

[search]
algorithm = "caamm"
islands = 3

[stop]
evaluations = 300_000
`,
  },
  {
    title: "A fit",
    about: "A model, its data and standard errors",
    text: `# A cup of tea cools down. The readings are made up.
name = "cooling"

[objective]
fit = "degrees ~ room + (start - room)*exp(-minutes/tau)"

[objective.data]
minutes = [0, 3, 6, 10, 15, 20, 30, 45, 60]
degrees = [88.3, 76.8, 68.4, 57.9, 49.1, 41.2, 32.8, 25.5, 23.1]

[variables]
room = [0, 40]
start = [40, 100]
tau = { min = 0.1, max = 1000, scale = "log" }
`,
  },
  {
    title: "Your own simulator",
    about: "Workers report each value",
    text: `# This study waits for workers. Its page says how to start one.
name = "simulator"

[objective]
external = true

[variables]
stiffness = { min = 8_000, max = 80_000, scale = "log" }
damping = { min = 200, max = 8_000, scale = "log" }

[stop]
evaluations = 400
`,
  },
];

export const experimentExamples = [
  {
    title: "Three algorithms",
    about: "On test functions, in two dimensions",
    text: `name = "three"
algorithms = ["auto", "cma-es", "de"]
problems = ["rastrigin", "rosenbrock", "ackley", "griewank", "bbob-f10", "bbob-f15", "bbob-f21"]
dimensions = [2, 10]
shifts = 2                        # places for each optimum
seeds = 10
budget = "1000 * D"               # evaluations in a run
`,
  },
  {
    title: "Does an option matter?",
    about: "A list of values gives an algorithm for each",
    text: `name = "swarm size"
problems = "bbob"
dimensions = 5
seeds = 10
budget = "1000 * D"

[[algorithms]]
name = "pso"
options = { particles = [10, 20, 40, 80] }
`,
  },
  {
    title: "A problem of your own",
    about: "A study, written inside the experiment",
    text: `name = "can"
algorithms = ["auto", "de", "pso"]
seeds = 20
budget = 2000

[[problems]]
label = "can"

[problems.study]
objective = { formula = "2*pi*r^2 + 2*pi*r*h", constraints = ["pi*r^2*h >= 330"] }
variables = { r = [1, 10], h = [1, 30] }
`,
  },
];
