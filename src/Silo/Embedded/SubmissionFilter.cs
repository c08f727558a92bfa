using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Rounds;

namespace ChaosOpt.Silo.Embedded;

/// <summary>
/// Sees each submission to a run that serves a site. Another study is noted in the folder before it is acknowledged, so
/// that no later run clears it away. It never gets the run's own id, whose trials go to the run's program.
/// </summary>
/// <param name="folder">The run's folder.</param>
/// <param name="id">The id of the run's own study.</param>
/// <param name="fingerprint">The hash of that study's text.</param>
internal sealed class SubmissionFilter(RunFolder folder, string id, string fingerprint) : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) =>
        OutgoingCallTracing.IsSubmission(context) ? AdmitAsync(context) : context.Invoke();

    private async Task AdmitAsync(IIncomingGrainCallContext call)
    {
        if (GrainKeys.ReadStudyId(call.TargetId.Key.ToString()) != id)
        {
            await Task.Run(folder.AdmitGuests);
        }
        else if (StudyId.Hash((string)call.Request.GetArgument(0)!) != fingerprint)
        {
            call.Result = new StudyReply(null, Refusal.IdTaken(id));
            return;
        }

        await call.Invoke();
    }
}
