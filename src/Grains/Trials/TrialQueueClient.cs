using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Trials;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// An island's way to its study's queue. It repeats a call until it is answered, since a fault in the middle of a
/// step would end the study. It resumes on the compute pool, and holds no thread while it waits.
/// </summary>
internal sealed partial class TrialQueueClient(IGrainFactory grains, StudyKey study, TimeProvider clock, ILogger logger)
    : IAnswerSource
{
    private static readonly TimeSpan RetryWait = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestWithdrawal = TimeSpan.FromSeconds(2);

    private readonly ITrialQueueGrain queue = grains.Trials(study.Id);

    /// <summary>The study's lost trials, as the queue told them last.</summary>
    public long Lost { get; private set; }

    public async Task<TrialReply> AskAsync(TrialRequest request, CancellationToken cancellation)
    {
        for (int tries = 1; ; tries++)
        {
            bool withdraws = cancellation.IsCancellationRequested;
            try
            {
                Task<QueueReply> call = queue.AskAsync(new QueueRequest(study.Incarnation, request, withdraws));
                QueueReply reply = await (withdraws
                    ? call.WaitAsync(LongestWithdrawal, clock, CancellationToken.None)
                    : call.WaitAsync(cancellation));
                Lost = reply.Lost;
                if (withdraws || !cancellation.IsCancellationRequested)
                {
                    return reply.Reply;
                }
            }
            catch (Exception) when (withdraws)
            {
                return new TrialReply([]);
            }
            catch (Exception error)
            {
                if (tries >= 16 && int.IsPow2(tries))
                {
                    LogOutage(logger, study.Id, error.Message);
                }

                await Task.Delay(RetryWait, clock, cancellation).Quietly();
            }
        }
    }

    [LoggerMessage(6, LogLevel.Warning, "Study {Study} waits for its trial queue: {Fault}")]
    private static partial void LogOutage(ILogger logger, string study, string fault);
}
