using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;

namespace ChaosOpt.Client.Operations;

/// <summary>All that a study's pictures need apart from its definition, at one moment.</summary>
/// <param name="State">Its state.</param>
/// <param name="Key">Tells it from an earlier study with its id.</param>
/// <param name="PlotHistory">How it came there.</param>
/// <param name="TraceUrl">Its trace's page; null without a dashboard or a trace.</param>
internal sealed record StudySnapshot(StudyState State, StudyKey Key, PlotHistory PlotHistory, string? TraceUrl);
