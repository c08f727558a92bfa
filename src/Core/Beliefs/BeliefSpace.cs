using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Beliefs;

/// <summary>
/// What all islands of a cultural study have learned. The same updates always give the same knowledge, also after
/// <see cref="Save"/> and a restore, and its size does not grow with the run.
/// </summary>
internal sealed class BeliefSpace(SearchSpace space, BeliefRules rules, byte[]? saved = null)
{
    private BeliefState state = saved is null ? BeliefState.New(space, 0) : StateJson.Read<BeliefState>(saved);

    public Knowledge Update(BeliefUpdate update)
    {
        Contribution news = update.Contribution;
        if (news.Converged)
        {
            // The old beliefs would draw any new population straight back to the old optimum.
            state = BeliefState.New(space, state.Era + 1);
        }
        else
        {
            state.CauchyShare = OperatorShares.Next(
                state.CauchyShare, rules.ShareFloor, news.CauchySurvivors, news.LocalSurvivors);
            state.Library.Merge(news.Accepted, rules.Library);
            state.Norms.Update([.. news.Accepted]);
        }

        (List<Box> low, List<Sample> high) = state.Grid.Update(space, state.Library);
        return new Knowledge(state.Era, state.Norms.ToBox(), state.CauchyShare, low, high);
    }

    public byte[] Save() => StateJson.Write(state);

    private sealed class BeliefState
    {
        public required int Era { get; init; }

        public required NormativeBox Norms { get; init; }

        public SampleLibrary Library { get; init; } = new();

        public CellGrid Grid { get; init; } = new();

        public double CauchyShare { get; set; } = OperatorShares.Even;

        public static BeliefState New(SearchSpace space, int era) =>
            new() { Era = era, Norms = NormativeBox.Of(space) };
    }
}

/// <summary>How a study's belief space works.</summary>
/// <param name="Quota">An island's evaluations between two updates.</param>
/// <param name="Library">m_s: the samples that it keeps. With none it has no grid either.</param>
/// <param name="ShareFloor">α: the least share of either operator.</param>
internal sealed record BeliefRules(long Quota, int Library, double ShareFloor);
