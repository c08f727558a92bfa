using ChaosOpt.Files;

namespace ChaosOpt.Experiments.Reading;

/// <summary>A problem that has been read but not yet checked, with the nodes that errors about it name.</summary>
internal sealed record ListedProblem(
    ExperimentProblem Problem, Budget? Budget, Node Origin, Node? Instances, Node? Shifts)
{
    public Node? Dimensions { get; init; }

    public Node? Bounds { get; init; }

    /// <summary>An error about its study, at the place in the experiment that is to blame.</summary>
    public StudyException Place(StudyException error)
    {
        Node? blamed = error.Key switch
        {
            "objective.dimension" => Dimensions,
            "objective.bounds" => Bounds,
            "objective.instance" => Instances,
            "objective.shift" => Shifts,
            _ => null,
        };
        return (blamed ?? Origin).Error(error.Cause);
    }
}
