namespace ChaosOpt.Text;

/// <summary>
/// The words that users bring from Optuna, SciPy and other optimizers, and ours for the same things. Such a word is no
/// misspelling, so the name that looks most like it is usually the wrong one.
/// </summary>
internal sealed class Vocabulary(params Vocabulary.Entry[] entries)
{
    private const string Budget =
        "n_trials trials num_trials max_trials maxfev maxfun maxfevals max_nfev nfev maxeval max_evals evals "
        + "max_evaluations n_evals n_calls num_samples budget";

    private const string Iterations = "maxiter max_iterations niter n_iter iters iterations n_gen generations epochs";
    private const string Jobs =
        "n_jobs jobs j workers n_workers num_workers processes nproc cores cpus parallel threads";

    private const string Method = "sampler method solver optimizer algo";
    private const string Population = "popsize population population_size np swarm_size n_particles";
    private const string Seed = "random_state random_seed rng";
    private const string Tolerance = "tol atol rtol ftol xtol fatol xatol gtol tolfun tolx tolerance";

    /// <summary>A study's keys, and the options and parameters that override them.</summary>
    public static Vocabulary Settings => field ??= new(
        new("low lower lb lower_bound minimum", "min", "A variable's bounds are 'min' and 'max', under [variables]."),
        new("high upper ub upper_bound maximum", "max", "A variable's bounds are 'min' and 'max', under [variables]."),
        new("stop end", "max"),
        new("bounds range limits domain", "", "Bounds go under [variables]: x = [0, 1] or x = { min = 0, max = 1 }."),
        new("params parameters vars space search_space", "variables", "The variables go under [variables]."),
        new("log log_scale logarithmic loguniform", "", "For a log scale, give the variable scale = \"log\"."),
        new("q increment step_size resolution", "step"),
        new("integrality int integer discrete", "", "For whole numbers, give the variable type = \"integer\"."),
        new("float continuous", "", "A variable with 'min' and 'max' is real, unless it has type = \"integer\"."),
        new("dtype kind distribution", "type"),
        new("categorical categories", "choices", "A categorical variable is x = { choices = [\"a\", \"b\"] }."),
        new("values levels options enum", "choices"),
        new("x0 init initial initial_value initial_guess guess p0", "start", "Give each variable a 'start'."),
        new("value default", "start"),
        new("shape length dim dimension", "size"),
        new("fun func function expression", "formula", "Write a 'formula' or a 'command' under [objective]."),
        new("direction directions sense maximize minimize", "goal", "Write goal = \"maximize\" under [objective]."),
        new("f_scale", "loss_scale"),
        new("args constants", "let", "Constants go under [objective.let]."),
        new(Method, "algorithm", "Use 'algorithm' under [search]."),
        new(Population, "", "Some algorithms, such as de, take options = { population = 50 } under [search]."),
        new("warm_start initial_points", "known", "Earlier results go in 'known' under [search]."),
        new(Seed, "seed", "Use 'seed' at the top level, above the first [table]."),
        new("study_name title", "name", "Use 'name' at the top level, above the first [table]."),
        new(Budget, "evaluations", "The budget is 'evaluations' under [stop]."),
        new(Iterations, "", "The budget counts evaluations, not iterations: use 'evaluations' under [stop]."),
        new(
            "timeout time_limit max_time walltime",
            "time",
            "'time' under [stop] limits the study, and 'timeout' under [objective] limits one call of a program."),
        new("f_target stopval f_min", "target", "Use 'target' under [stop]."),
        new(
            "early_stopping early_stopping_rounds n_iter_no_change niter_success max_stagnation_trials stagnation",
            "patience",
            "Use 'patience' under [stop]."),
        new(
            Tolerance,
            "",
            "To stop early, use 'target' or 'patience' under [stop]. The objective's 'tolerance' is for constraints."),
        new(
            Jobs,
            "parallel threads",
            "Use the option --parallel for a program's calls at once, or --threads for a formula."),
        new("storage", "store database", "Use the option --store."));

    /// <summary>An experiment's keys.</summary>
    public static Vocabulary Experiments => field ??= new(
        new(Budget, "budget", "Use 'budget' at the top level."),
        new(Iterations, "", "The budget counts evaluations, not iterations: use 'budget' at the top level."),
        new($"{Method} samplers methods", "algorithms algorithm", "Use 'algorithms' at the top level."),
        new(Seed, "seeds", "Use 'seeds' at the top level."),
        new("tol atol ftol", "precision"),
        new(Jobs, "", "Use the option --threads."));

    /// <summary>Algorithms' options.</summary>
    public static Vocabulary Options => field ??= new(
        new($"{Population} particles", "population particles"),
        new(Iterations, "iterations generations"),
        new(Tolerance, "tolerance"),
        new("mutation f", "weight"),
        new("recombination cr crossover_prob", "crossover"),
        new("sigma0", "sigma"),
        new("restart_strategy", "restarts"),
        new("use_separable_cma", "diagonal"),
        new("w omega", "inertia"),
        new("c1", "cognitive"),
        new("c2", "social"));

    /// <summary>Algorithms' names.</summary>
    public static Vocabulary Algorithms => field ??= new(
        new("differential_evolution best1bin rand1bin", "de"),
        new("cma CmaEsSampler", "cma-es"),
        new("RandomSampler random_search uniform", "random"),
        new("particle_swarm swarm", "pso"),
        new("l-shade", "shade"),
        new("cobyla cobyqa bobyqa newuoa", "trust-region"),
        new(
            "tpe TPESampler gp GPSampler bayes bayesian bo AutoSampler default qmc QMCSampler sobol nelder-mead powell "
            + "bfgs l-bfgs l-bfgs-b slsqp sqp cg tnc trust-constr lm trf dual_annealing sa "
            + "annealing basinhopping shgo direct ga genetic nsga2 nsgaii NSGAIISampler",
            "",
            "Leave it out to get 'auto', which combines global and local methods."),
        new(
            "grid GridSampler brute BruteForceSampler",
            "",
            "To search a grid, give each variable a 'step' or 'choices'."));

    /// <summary>The values of keys that take one of a few words.</summary>
    public static Vocabulary Words => field ??= new(
        new("float double continuous number uniform", "real linear"),
        new("linear l2 least_squares", "squared"),
        new("int whole discrete", "integer"),
        new("logarithmic loguniform log10 ln", "log", "For a log scale, write scale = \"log\"."),
        new("log", "", "For a log scale, write scale = \"log\"."),
        new("categorical category choice enum string", "", "Write x = { choices = [\"a\", \"b\"] }, with no type."),
        new("bool boolean binary", "", "Write x = { choices = [true, false] }, with no type."));

    /// <summary>The commands.</summary>
    public static Vocabulary Commands => field ??= new(
        new("optimize optimise minimize maximize solve start fit", "run"),
        new("create-study create new", "init"),
        new("studies study-names ls", "list"),
        new("best best-trial best-trials report", "result"),
        new("show info", "status"),
        new("stop kill abort", "cancel pause"),
        new("continue", "resume"),
        new("delete-study remove rm", "delete"),
        new("worker ask tell", "work"),
        new("server serve", "silo"),
        new("samplers methods solvers", "algorithms"),
        new("dashboard ui", "", "For a live page, type 'chaosopt run STUDY --open'."));

    /// <summary>
    /// What to append to the message that a name is unknown: our word for it, or else the name that it misspells.
    /// </summary>
    /// <param name="typed">The unknown name.</param>
    /// <param name="known">The names that are allowed in its place.</param>
    /// <param name="advises">Whether to point to other places too.</param>
    public string For(string typed, IEnumerable<string> known, bool advises = true) =>
        Translate(typed, known)
        ?? (Advise(typed) is { } advice ? (advises ? advice : "") : Suggestion.For(typed, known));

    /// <summary>" Did you mean 'ours'?", where one of the known names is our word for the typed one.</summary>
    public string? Translate(string typed, IEnumerable<string> known) =>
        Find(typed)?.Ours.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(ours => known.Where(name => name.TrimStart('-') == ours)).ToArray() is [_, ..] names
            ? $" Did you mean {Wording.List(names, "or")}?"
            : null;

    /// <summary>A space and a sentence on how to get what the typed word asks for, where there is one.</summary>
    public string? Advise(string typed) => Find(typed)?.Advice is { } advice ? $" {advice}" : null;

    private Entry? Find(string typed)
    {
        string plain = Suggestion.Plain(typed);
        return Array.Find(entries, entry => entry.Theirs.Split(' ').Any(word => Suggestion.Plain(word) == plain));
    }

    /// <param name="Theirs">Other programs' words for one thing, with spaces between them.</param>
    /// <param name="Ours">Our names that can stand in their place as they are, likewise.</param>
    /// <param name="Advice">What to say where none of ours is allowed.</param>
    internal sealed record Entry(string Theirs, string Ours, string? Advice = null);
}
