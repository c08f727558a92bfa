using System.Text;
using static System.FormattableString;

namespace ChaosOpt.Client.Workers;

/// <summary>
/// A worker's answers that no silo has stored yet. Those that wait for long go into an <see cref="AnswerFile"/>, and
/// the study's next worker with the same folder delivers them. An id is sealed, so no other study can take them.
/// </summary>
internal sealed class Outbox : IDisposable
{
    private const int ReservedBytes = 256 << 10;

    /// <summary>An answer that two looks in a row find undelivered is written down.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private readonly Lock gate = new();
    private readonly Dictionary<string, Waiting> waiting = [];
    private readonly string[] folders;
    private readonly AnswerFile?[] files;
    private readonly Action<string> note;
    private readonly Timer timer;

    /// <param name="folder">The study's own folder. It is made only if it is needed.</param>
    /// <param name="note">Hears what is kept, and what is delivered late.</param>
    public Outbox(string folder, Action<string> note)
    {
        (folders, this.note) = ([folder, AnswerFile.SpareOf(folder)], note);
        files = new AnswerFile?[folders.Length];
        timer = new Timer(_ => Keep(each => ++each.Looks > 1), null, Interval, Interval);
    }

    /// <summary>Sets room aside, for a store that shares the folder's disk.</summary>
    public Outbox WithReserve()
    {
        lock (gate)
        {
            TryWrite(0, file => file.Reserve(ReservedBytes));
            return this;
        }
    }

    /// <summary>Delivers what earlier workers have kept. A file is removed once all its answers are stored.</summary>
    /// <param name="deliver">Says whether the study had a use for the answer.</param>
    public async Task DeliverKeptAsync(Func<KeptAnswer, Task<bool>> deliver)
    {
        int used = 0;
        foreach (AnswerFile left in folders.SelectMany(AnswerFile.LeftIn))
        {
            using (left)
            {
                foreach (KeptAnswer answer in left.Read())
                {
                    used += await deliver(answer).ConfigureAwait(false) ? 1 : 0;
                }

                left.Delete();
            }
        }

        if (used > 0)
        {
            note($"Delivered {Count(used)} that an earlier worker had kept.");
        }
    }

    public void Add(string trial, Answer answer)
    {
        lock (gate)
        {
            waiting[trial] = new Waiting(new KeptAnswer(trial, answer));
        }
    }

    /// <summary>Takes note that a silo has the trial's answer.</summary>
    public void Remove(string trial)
    {
        lock (gate)
        {
            waiting.Remove(trial);
        }
    }

    /// <summary>Keeps all that still waits, and says where.</summary>
    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            Keep(_ => true);
            foreach (IGrouping<AnswerFile?, KeptAnswer> kept in waiting.Values.GroupBy(it => it.File, it => it.Answer))
            {
                note($"{Count(kept.Count())} could not be delivered. {Whereabouts(kept.Key, kept)}");
                kept.Key?.Dispose();
            }

            foreach (AnswerFile? file in files.Except(waiting.Values.Select(each => each.File)))
            {
                Attempt(() => file?.Delete());
            }

            waiting.Clear();
        }
    }

    private static string Count(int answers) => answers == 1 ? "1 answer" : Invariant($"{answers:N0} answers");

    private static bool Attempt(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string Whereabouts(AnswerFile? file, IEnumerable<KeptAnswer> answers) => file is not null
        ? $"The study's next worker in this folder will do that, from {file.Name}"
        : $"No file could be written. For the study's next worker, save these lines as "
            + $"{Path.GetFullPath(Path.Combine(folders[0], "answers-1.jsonl"))}\n"
            + Encoding.UTF8.GetString(AnswerFile.Lines(answers)).TrimEnd();

    private void Keep(Func<Waiting, bool> isDue)
    {
        lock (gate)
        {
            Waiting[] due = [.. waiting.Values.Where(each => each.File is null && isDue(each))];
            for (int place = 0; place < files.Length && due is [{ File: null }, ..]; place++)
            {
                if (TryWrite(place, file => file.Append(due.Select(each => each.Answer))))
                {
                    Array.ForEach(due, each => each.File = files[place]);
                }
            }
        }
    }

    private bool TryWrite(int place, Action<AnswerFile> write) =>
        Attempt(() => write(files[place] ??= AnswerFile.Create(folders[place])));

    private sealed class Waiting(KeptAnswer answer)
    {
        public KeptAnswer Answer => answer;

        public int Looks { get; set; }

        public AnswerFile? File { get; set; }
    }
}
