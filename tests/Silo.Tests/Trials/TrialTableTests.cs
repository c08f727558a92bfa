using System.Collections.Concurrent;
using System.Text;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Silo.Tests.Trials.Tables;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests.Trials;

public sealed class TrialTableTests : IAsyncDisposable
{
    private readonly ServedStore served = new();

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("de", 3)]
    public async Task The_table_is_the_calls_in_process_and_the_log_for_any_number_of_workers(string name, int islands)
    {
        Study study = Stepped(name, 140, islands);
        string[] expected = await InProcessAsync(study);
        using var scratch = new Scratch();
        var plan = StudyPlan.Create(study);
        using (var log = new EvaluationLog(scratch["log.csv"], plan.Problem))
        {
            await served.StartAsync(Eager with { Log = ("one", log) });
            await served.Client.SubmitAsync(study, "one", Token);
            await served.Client.SubmitAsync(study, "five", Token);
            List<Trial>[] answered = await Task.WhenAll(
                Enumerable.Repeat("five", 5).Prepend("one").Select(id => served.Client.AnswerAsync(id, Steps)));

            List<TrialRecord> table = await served.Client.TableAsync("one");
            Assert.Equal(expected, table.Select(Describe));
            Assert.Equal(expected, (await served.Client.TableAsync("five")).Select(Describe));
            Assert.All(table, row => Assert.True(row is { Worker: not null, Started: not null, Seconds: >= 0 }));

            // Islands number their calls before the study knows their order, so there the table has both numbers.
            Assert.Equal(
                answered[0].Select(trial => (trial.Number, $"{trial.Point}")).Order(),
                table.Select(row => (row.Call ?? row.Number, $"{row.Variables}")).Order());
            Assert.Equal(islands > 1, table.Any(row => row.Call is not null));
            Assert.Equal(140, answered[0].DistinctBy(trial => trial.Number).Count());
        }

        string[] logged = File.ReadAllLines(scratch["log.csv"]), printed = await CsvAsync("one", plan);
        Assert.Equal(141, logged.Length);
        Assert.All(logged.Zip(printed).Skip(1), pair => Assert.StartsWith($"{pair.First},", pair.Second));
    }

    [Theory]
    [InlineData("cancel")]
    [InlineData("pause")]
    [InlineData("crash")]
    public async Task Every_acknowledged_answer_is_there_once_while_it_runs_and_after_a_stop_and_a_restart(string stop)
    {
        await served.StartAsync(Eager);
        Study study = Smooth("de", 400, islands: 3);
        string id = (await served.Client.SubmitAsync(study, null, Token)).Id;
        List<Trial> answered = [];
        foreach (int count in (int[])[1, 160, 9])
        {
            answered.AddRange(await served.Client.AnswerAsync(id, Steps, count));
            AssertHolds(answered, await served.Client.TableAsync(id));
        }

        await (stop == "cancel" ? served.Client.CancelAsync(id, Token)
            : stop == "pause" ? served.Client.PauseAsync(id, Token)
            : Task.CompletedTask);
        await served.StartAsync(Eager);
        AssertHolds(answered, await served.Client.TableAsync(id));
        if (stop != "cancel")
        {
            await served.Client.ResumeAsync(id, Token);
            answered.AddRange(await served.Client.AnswerAsync(id, Steps));
            Assert.Equal(await InProcessAsync(study), (await served.Client.TableAsync(id)).Select(Describe));
        }

        await served.AtRestAsync();
        await served.StartAsync(Eager);
        AssertHolds(answered, await served.Client.TableAsync(id));
        Assert.Equal(answered.Count, (await served.Client.GetStatusAsync(id, Token)).Result.Evaluations);
        await served.Client.DeleteAsync(id, Token);
        Assert.Empty(served.Records());
    }

    [Fact]
    public async Task The_log_gets_a_column_for_each_output_also_for_one_that_comes_late()
    {
        Study study = Smooth("random", 40);
        using var scratch = new Scratch();
        int calls = 0;
        using (var log = new EvaluationLog(scratch["log.csv"], StudyPlan.ProblemOf(study)))
        {
            await served.StartAsync(Eager with { Log = ("beam", log) });
            await served.Client.SubmitAsync(study, "beam", Token);
            await served.Client.AnswerAsync("beam", point => new Answer(point["n"])
            {
                Outputs = new Dictionary<string, double> { [++calls < 40 ? "mass" : "stress"] = 15.6 },
            });
        }

        string[] lines = File.ReadAllLines(scratch["log.csv"]);
        Assert.Equal("evaluation,island,n,m,value,violation,mass,stress", lines[0]);
        Assert.Equal(
            [",15.6", .. Enumerable.Repeat("15.6,", 39)], lines[1..].Select(Outputs).Order(StringComparer.Ordinal));

        static string Outputs(string line) => line.Split(',', 7)[6];
    }

    [Fact]
    public async Task A_silo_lets_go_of_the_answers_of_a_study_that_has_ended()
    {
        await served.StartAsync(Eager);
        string id = (await served.Client.SubmitAsync(Smooth("random", 300), null, Token)).Id;

        // Within one process the silo gets the very objects.
        List<WeakReference> answers = [];
        await served.Client.AnswerAsync(id, Watched, 200);
        GC.Collect();
        Assert.All(answers, answer => Assert.True(answer.IsAlive));

        await served.Client.AnswerAsync(id, point => point["n"]);
        await served.AtRestAsync();
        Assert.Equal(300, (await served.Client.TableAsync(id)).Count);

        GC.Collect();
        Assert.DoesNotContain(answers.Take(100), answer => answer.IsAlive);

        Answer Watched(Point point)
        {
            var answer = new Answer(point["n"]);
            answers.Add(new WeakReference(answer));
            return answer;
        }
    }

    [Fact]
    public async Task A_study_that_fails_keeps_its_failures_however_long_they_are()
    {
        await served.StartAsync(Eager);
        string id = (await served.Client.SubmitAsync(Smooth("de", 250), null, Token)).Id;
        var failure = Answer.Failed(new string('x', 100_000));

        List<Trial> answered = await served.Client.AnswerAsync(id, _ => failure);

        Assert.Equal(StudyStatus.Failed, (await served.Client.WaitForResultAsync(id, Token)).Status);
        List<TrialRecord> table = await served.Client.TableAsync(id);
        AssertHolds(answered, table);
        Assert.Equal(Enumerable.Repeat(failure.Failure, 50), table.Select(row => row.Failure));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Faults_before_and_after_each_kind_of_write_lose_and_double_no_row(int seed)
    {
        var random = new Random(seed);
        Dictionary<(string Record, bool Clears), int> writes = [];
        var storage = new FaultyStorage(write =>
        {
            // Every kind fails in both ways at first, and then at seeded places.
            (string, bool) kind = (write.Record.Split('/', '-')[0], write.Clears);
            int count = writes[kind] = writes.GetValueOrDefault(kind) + 1;
            return (count <= 2 ? count : random.Next(16)) switch
            {
                1 => Fault.Before,
                2 => Fault.After,
                _ => Fault.None,
            };
        });
        await served.StartAsync(Eager, storage.AddTo);
        Study study = Smooth("de", 300, islands: 3);
        string id = (await served.Client.SubmitAsync(study, null, Token)).Id;

        List<Trial> answered = await served.Client.AnswerAsync(id, Steps, 170);
        AssertHolds(answered, await served.Client.TableAsync(id));
        answered.AddRange(await served.Client.AnswerAsync(id, Steps));

        string[] expected = await InProcessAsync(study);
        Assert.Equal(expected, (await served.Client.TableAsync(id)).Select(Describe));
        string next = (await served.Client.SubmitAsync(Smooth("pso", 330), null, id, Token)).Id;
        answered.AddRange(await served.Client.AnswerAsync(next, Steps));
        List<TrialRecord> table = await served.Client.TableAsync(next);
        AssertHolds(answered, table);
        Assert.Equal(expected, table.Take(300).Select(Describe));
        await Task.WhenAll(served.Client.DeleteAsync(id, Token), served.Client.DeleteAsync(next, Token));
        Assert.Empty(served.Records());
        Assert.All(
            (string[])["table", "journal", "study"],
            record => Assert.True(writes[(record, false)] > 2 && writes[(record, true)] > 2, record));
    }

    [Fact]
    public async Task More_answers_than_a_page_holds_are_read_before_any_checkpoint()
    {
        await served.StartAsync(Eager with { CheckpointInterval = TimeSpan.FromHours(1) });
        string id = (await served.Client.SubmitAsync(Smooth("de", 5000, islands: 2), null, Token)).Id;

        List<Trial> answered = await served.Client.AnswerAsync(id, Steps, TrialPage.Largest + 50);

        Assert.Equal(0, (await served.Client.Trials.ReadStoredAsync(id, 0, 1, Token))!.Settled);
        AssertHolds(answered, await served.Client.TableAsync(id));
    }

    [Fact]
    public async Task A_reader_gets_each_row_once_however_checkpoints_fall_between_its_pages()
    {
        var random = new Random(1);
        for (int run = 0; run < 200; run++)
        {
            TableRow[] rows = [.. Enumerable.Range(0, 20).Select(n => new TableRow(null!, n, 0, null))];
            int settled = random.Next(5);

            List<TableRow> read = await RowPage.ReadAllAsync(PageAsync).ToListAsync(Token);

            Assert.Equal(rows, read);

            Task<RowPage> PageAsync(long after)
            {
                if (settled < rows.Length && random.Next(3) == 0)
                {
                    random.Shuffle(rows.AsSpan(settled));
                    settled += random.Next(1, rows.Length - settled + 1);
                }

                return Task.FromResult(new RowPage([.. rows.Skip((int)after).Take(3)], rows.Length, settled));
            }
        }
    }

    [Fact]
    public async Task Known_reads_the_tables_csv_whatever_its_names_choices_and_failures()
    {
        string[] texts = ["=1+1", "a,b", "say \"hi\"", " padded ", "é;ü", "# not a comment", "007", "two\nlines"];
        Study study = Stepped("random", 1000, islands: 1) with
        {
            Objective = new ExternalObjective(),
            Variables =
            [
                Variable.Choice("failure", texts.Select(text => (Value)text)),
                Variable.Choice("value", true, false),
                Variable.Choice("Number", 0.1, 1e-300), Variable.Whole("x", 3, 3) with { Size = 2 },
            ],
        };
        await served.StartAsync(Eager);
        await served.Client.SubmitAsync(study, "odd", Token);
        await served.Client.AnswerAsync("odd", Awkward);
        using var scratch = new Scratch();
        await File.WriteAllBytesAsync(scratch["old.csv"], await BytesAsync("odd", StudyPlan.Create(study)), Token);
        ConcurrentQueue<string> asked = [];

        StudyResult result = await Optimizer.RunAsync(
            study with { Search = study.Search with { Known = KnownResults.FromFile(scratch["old.csv"]) } },
            Delayed(Awkward, asked),
            cancellationToken: Token);

        Assert.Equal(new KnownSummary(16, 16, HoldsBest: true), result.Known);
        Assert.Equal(
            (await served.Client.TableAsync("odd")).Where(row => row.Failure is not null)
                .Select(row => $"{row.Variables}").Order(StringComparer.Ordinal),
            asked.Order(StringComparer.Ordinal));
        Assert.Equal((await served.Client.WaitForResultAsync("odd", Token)).Best!.Value, result.Best!.Value);

        static Answer Awkward(Point point) => point["value"] == 1
            ? Answer.Failed("=cmd|' /c calc'!A1; \"quoted\",\r\n\tÜberlauf")
            : new Answer(point.Text("failure").Length + point["Number"], 3.5 - point.Text("failure").Length)
            {
                Outputs = new Dictionary<string, double> { ["_value"] = -1, ["Violation"] = 9, ["x[1]"] = 5 },
            };
    }

    public ValueTask DisposeAsync() => served.DisposeAsync();

    /// <summary>The study's calls in the order of their merging, with no grain and no store.</summary>
    private static async Task<string[]> InProcessAsync(Study study)
    {
        var plan = StudyPlan.Create(study);
        var rounds = new LocalRounds(plan, improved: null, new Instant());
        List<string> rows = [];
        do
        {
            rows.AddRange(
                from report in rounds.Run(log: false)
                from call in report?.Calls ?? []
                let row = call.ToRow(new JournalEntry(call.Key, 0, call.Answer), plan.Problem.Layout)
                select Describe(row.ToRecord(rows.Count + 1)));
        }
        while (rounds.Coordinator.Verdict(null) is null);

        StudyResult result = await Optimizer.RunAsync(study, Steps, 1, null, Token);
        Assert.Equal(Essence(result), Essence(rounds.Coordinator.ToResult(result.Id, result.StopReason, default)));
        return [.. rows];
    }

    private async Task<byte[]> BytesAsync(string id, StudyPlan plan)
    {
        using var text = new MemoryStream();
        await TrialCsv.WriteTableAsync(text, plan.Problem, served.Client.Trials.ReadAsync(id, Token), Token);
        return text.ToArray();
    }

    private async Task<string[]> CsvAsync(string id, StudyPlan plan) =>
        Encoding.UTF8.GetString(await BytesAsync(id, plan)).Split('\n');

    private sealed class Instant : IAnswerSource
    {
        private readonly TrialRegistry registry = new("");

        public Task<TrialReply> AskAsync(TrialRequest request, CancellationToken cancellation)
        {
            _ = registry.Post(request);
            foreach (Trial trial in registry.Take(int.MaxValue, _ => true))
            {
                var id = TrialId.Parse(trial.Id);
                registry.Add(new JournalEntry(id.Key, id.Round, Steps(trial.Point)));
            }

            return Task.FromResult(registry.Look(request));
        }
    }
}
