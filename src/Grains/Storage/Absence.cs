using Orleans.Core;
using Orleans.Storage;

namespace ChaosOpt.Grains.Storage;

/// <summary>
/// Checks that what an activation found missing is missing still. While a silo that was declared dead runs on, a grain
/// can have two activations, and the one that only reads never learns from a failed write what the other has stored.
/// </summary>
internal sealed class Absence(IGrainContext grain, IGrainStorage storage)
{
    /// <summary>Throws if the activation is out of date, so that the caller asks the next one.</summary>
    /// <param name="isKnown">Whether the activation has the thing.</param>
    /// <param name="isStored">Whether the store has it now.</param>
    /// <param name="settle">Waits for the activation's own writes.</param>
    /// <param name="leave">Ends the activation.</param>
    public static async Task ConfirmAsync(
        Func<bool> isKnown, Func<Task<bool>> isStored, Func<Task> settle, Action leave)
    {
        try
        {
            if (isKnown() || !await isStored())
            {
                return;
            }

            // It may be this activation's own submission, whose write has yet to return.
            await settle();
        }
        catch (Exception error)
        {
            // A database's own exceptions cannot travel to a client that lacks its driver.
            throw new OrleansException(error.GetBaseException().Message);
        }

        if (!isKnown())
        {
            leave();
            throw new OrleansException("Another silo has accepted the submission. Ask again.");
        }
    }

    /// <summary>
    /// The record as it is stored now. The grain's own copy keeps its version, so that its writes are still fenced.
    /// </summary>
    public async Task<T?> PeekAsync<T>(string name)
        where T : class
    {
        var record = new StateStorageBridge<Slot<T>>(name, grain, storage);
        await record.ReadStateAsync();
        return record.State?.Value;
    }
}
