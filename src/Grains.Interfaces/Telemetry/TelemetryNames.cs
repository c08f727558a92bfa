namespace ChaosOpt.Grains.Interfaces.Telemetry;

/// <summary>Every name that reaches a collector. Dashboards depend on them; docs/telemetry.md lists them.</summary>
internal static class TelemetryNames
{
    /// <summary>The name of both the activity source and the meter.</summary>
    public const string Source = "ChaosOpt";

    /// <summary>The values of <c>service.name</c>, where <c>OTEL_SERVICE_NAME</c> gives none.</summary>
    public static class Service
    {
        public const string Silo = "chaosopt-silo";
        public const string Client = "chaosopt-client";
        public const string Run = "chaosopt-run";
    }

    public static class Span
    {
        public const string Submit = "submit study";
        public const string Accept = "accept study";
        public const string Start = "start study";
        public const string Resume = "resume study";
        public const string Recover = "recover study";
        public const string Finish = "finish study";
        public const string Round = "round";
        public const string Island = "run island";
        public const string Trial = "evaluate trial";
        public const string Beliefs = "update beliefs";
        public const string Checkpoint = "checkpoint";
        public const string Snapshot = "store snapshot";
        public const string Write = "write storage";
        public const string SubmitExperiment = "submit experiment";
        public const string AcceptExperiment = "accept experiment";
        public const string StartExperiment = "start experiment";
        public const string ResumeExperiment = "resume experiment";
        public const string RecoverExperiment = "recover experiment";
        public const string FinishExperiment = "finish experiment";
        public const string Run = "run";
        public const string StoreRuns = "store runs";
    }

    public static class Tag
    {
        public const string Study = "chaosopt.study.id";
        public const string Algorithm = "chaosopt.algorithm";
        public const string Silo = "chaosopt.silo";
        public const string Epoch = "chaosopt.epoch";
        public const string Round = "chaosopt.round";
        public const string Island = "chaosopt.island";
        public const string Trial = "chaosopt.trial";
        public const string Worker = "chaosopt.worker";
        public const string Value = "chaosopt.value";
        public const string Islands = "chaosopt.islands";
        public const string Evaluations = "chaosopt.evaluations";
        public const string BestValue = "chaosopt.best_value";
        public const string Status = "chaosopt.status";
        public const string StopReason = "chaosopt.stop_reason";
        public const string Cause = "chaosopt.recovery.cause";
        public const string Fault = "chaosopt.recovery.fault";
        public const string Record = "chaosopt.record";
        public const string Experiment = "chaosopt.experiment.id";
        public const string Runs = "chaosopt.runs";
        public const string Done = "chaosopt.done";
        public const string Run = "chaosopt.run";
        public const string Label = "chaosopt.label";
        public const string Problem = "chaosopt.problem";
        public const string Dimension = "chaosopt.dimension";
        public const string Seed = "chaosopt.seed";
        public const string ErrorType = "error.type";
    }

    public static class Metric
    {
        public const string Evaluations = "chaosopt.evaluations";
        public const string BestValue = "chaosopt.best_value";
        public const string RoundTime = "chaosopt.round.duration";
        public const string CheckpointTime = "chaosopt.checkpoint.duration";
        public const string Recoveries = "chaosopt.recoveries";
        public const string StoreOutage = "chaosopt.store.outage";
        public const string Runs = "chaosopt.experiment.runs";
        public const string RunTime = "chaosopt.experiment.run.duration";
    }

    /// <summary>The values of <see cref="Tag.Cause"/>.</summary>
    public static class Cause
    {
        /// <summary>A call to an island, the belief space or the store failed.</summary>
        public const string Fault = "fault";

        /// <summary>A new coordinator found the study running, since the silo of the last one has gone.</summary>
        public const string Takeover = "takeover";
    }
}
