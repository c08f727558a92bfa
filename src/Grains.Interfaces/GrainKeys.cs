using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// Finds a study's grains. Every key has a prefix, since ADO.NET storage gives one row to keys that read as the same
/// hexadecimal number.
/// </summary>
internal static class GrainKeys
{
    /// <summary>The parts of the index. Stored studies are found by it, so it can never change.</summary>
    public const int IndexShards = 64;

    private const string StudyPrefix = "study/";
    private const string ExperimentPrefix = "experiment/";

    public static IStudyGrain Study(this IGrainFactory grains, string id) =>
        grains.GetGrain<IStudyGrain>(OfStudy(id));

    public static IIslandGrain Island(this IGrainFactory grains, StudyKey study, int index) =>
        grains.GetGrain<IIslandGrain>(PartKey(study, index));

    public static IBeliefGrain Beliefs(this IGrainFactory grains, StudyKey study) =>
        grains.GetGrain<IBeliefGrain>(PartKey(study));

    public static ITrialQueueGrain Trials(this IGrainFactory grains, string id) =>
        grains.GetGrain<ITrialQueueGrain>(OfStudy(id));

    public static IExperimentGrain Experiment(this IGrainFactory grains, string id) =>
        grains.GetGrain<IExperimentGrain>(ExperimentPrefix + id);

    public static IExperimentIndexGrain Experiments(this IGrainFactory grains) =>
        grains.GetGrain<IExperimentIndexGrain>("experiments/0");

    public static IEnumerable<IIndexGrain> Index(this IGrainFactory grains) =>
        Enumerable.Range(0, IndexShards).Select(shard => grains.GetGrain<IIndexGrain>(OfShard(shard)));

    /// <summary>The part of the index that lists this study.</summary>
    public static IIndexGrain IndexOf(this IGrainFactory grains, string id) =>
        grains.GetGrain<IIndexGrain>(OfIndex(id));

    public static string OfStudy(string id) => StudyPrefix + id;

    /// <summary>The key of <see cref="IndexOf"/>.</summary>
    public static string OfIndex(string id) => OfShard(SHA256.HashData(Encoding.UTF8.GetBytes(id))[0] % IndexShards);

    /// <summary>The key of a grain that belongs to one study: <c>part/index/incarnation/id</c>.</summary>
    public static string PartKey(StudyKey study, int index = 0) =>
        string.Create(CultureInfo.InvariantCulture, $"part/{index}/{study.Incarnation}/{study.Id}");

    public static string ReadStudyId(string key) => key[StudyPrefix.Length..];

    public static string ReadExperimentId(string key) => key[ExperimentPrefix.Length..];

    public static (StudyKey Study, int Index) ReadPartKey(string key)
    {
        string[] parts = key.Split('/', 4);
        return (new StudyKey(parts[3], parts[2]), int.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    private static string OfShard(int shard) => string.Create(CultureInfo.InvariantCulture, $"index/{shard}");
}

/// <summary>Names one submission of a study.</summary>
/// <param name="Id">The study's id.</param>
/// <param name="Incarnation">Tells it from a deleted study of the same id, whose grains may still be about.</param>
internal readonly record struct StudyKey(string Id, string Incarnation)
{
    public static StudyKey New(string id) => new(id, Guid.NewGuid().ToString("N")[..12]);
}
