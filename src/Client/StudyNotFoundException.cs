using ChaosOpt.Rounds;

namespace ChaosOpt.Client;

/// <summary>The cluster has no study with this id: it was never submitted there, or has been deleted.</summary>
/// <param name="id">The id.</param>
public sealed class StudyNotFoundException(string id) : Exception(Tell(id))
{
    /// <summary>The id that was asked for.</summary>
    public string Id { get; } = id;

    // What is no id is not repeated: it may be a database's address, password and all, in the wrong place.
    private static string Tell(string id) => StudyId.IsValid(id)
        ? $"The cluster has no study '{id}'."
        : $"This is not a study's id. {StudyId.Invalid().Cause}";
}
