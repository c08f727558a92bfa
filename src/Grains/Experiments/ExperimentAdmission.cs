using ChaosOpt.Rounds;
using static System.FormattableString;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// Checks a submitted experiment, whatever its sender has checked. The text is parsed with no folder, and what is
/// stored is this silo's own writing of it.
/// </summary>
internal static class ExperimentAdmission
{
    /// <summary>A search's state, its batches and the garbage of a restart.</summary>
    private const int Copies = 3;

    public static double BytesOfRun(Experiment experiment) => Copies * sizeof(double) * (experiment.LargestSearch + 1);

    /// <summary>What to store of a new experiment.</summary>
    /// <exception cref="StudyException">It cannot be used, or not on this silo.</exception>
    public static (StoredExperiment, ExperimentRecord) Check(string id, string text, StudyHostOptions options)
    {
        Experiment experiment = StudyId.IsValid(id) ? ExperimentFile.Parse(text) : throw StudyId.Invalid();
        double bytes = BytesOfRun(experiment);
        if (bytes > options.MaxMemory)
        {
            throw new StudyException("algorithms", Invariant(
                $"One run would need about {bytes / 1e6:N0} MB, and the silo allows {options.MaxMemory / 1e6:N0}."));
        }

        return (new StoredExperiment(ExperimentFile.ToJson(experiment)), new ExperimentRecord
        {
            Incarnation = Guid.NewGuid().ToString("N")[..12],
            Fingerprint = StudyId.Hash(text),
            Name = experiment.Name,
            Runs = experiment.Runs,
            Status = StudyStatus.Running,
        });
    }
}
