using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Files;
using ChaosOpt.Files.Sections;
using ChaosOpt.Rounds;
using ChaosOpt.Text;
using Microsoft.AspNetCore.Http;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>
/// Turns a request into a study or an experiment. The text is read with no folder, so it can name no file.
/// </summary>
internal sealed class Submissions(StudyOperations studies, ExperimentClient experiments) : IDisposable
{
    public const string KeyHeader = "Idempotency-Key";

    // A text takes some twenty times its size once it is parsed. Large ones wait unread, and hold up no small one.
    private readonly SemaphoreSlim smallReaders = new(4);
    private readonly SemaphoreSlim largeReaders = new(1);

    public static QueryParameter[] Parameters =>
    [
        new("id", typeof(string), "An id of your own, which makes a retry safe."),
        new("name", typeof(string), "The study's name, where its text states none."),
        new("continue", typeof(string), "The id of a study whose trials this one takes over."),
        new("seed", typeof(long), "Overrides seed."),
        new("evaluations", typeof(long), "Overrides stop.evaluations."),
        new("target", typeof(double), "Overrides stop.target."),
        new("time", typeof(string), "Overrides stop.time, such as 90s or 1h."),
        new("patience", typeof(long), "Overrides stop.patience."),
        new("algorithm", typeof(string), "Overrides search.algorithm, and leaves out the options that it lacks."),
        new("islands", typeof(int), "Overrides search.islands."),
        new("concurrency", typeof(int), "Overrides search.concurrency."),
        new("order", typeof(AnswerOrder), "Overrides search.order."),
    ];

    public async Task<StudyState> SubmitAsync(HttpContext context)
    {
        Node query = Query.Read(context);
        (string Id, string Field)? chosen = ChosenId(query, context.Request, "study");
        var overrides = new StudyOverrides
        {
            Seed = query["seed"]?.AsLong(),
            Evaluations = query["evaluations"]?.AsLong(),
            Target = query["target"]?.AsNumber(),
            Time = query["time"]?.AsDuration(),
            Patience = query["patience"]?.AsLong(),
            Algorithm = query["algorithm"]?.Text,
            Islands = query["islands"]?.AsInt(),
            Concurrency = query["concurrency"]?.AsInt(),
            Order = query["order"]?.AsEnum<AnswerOrder>(),
        };
        return await ReadAsync(context, "study", chosen?.Field, async document =>
        {
            Study study = ReadStudy(document, query["name"]?.Text);
            try
            {
                return await studies.SubmitAsync(
                    overrides.Apply(study), chosen?.Id, query["continue"]?.Text, context.RequestAborted);
            }
            catch (StudyException error) when (!error.IsIdTaken)
            {
                throw overrides.NameOf(error.Key) is { } name
                    ? new StudyException(name, error.Cause)
                    : document.Locate(error);
            }
        });
    }

    public Task<ExperimentState> SubmitExperimentAsync(HttpContext context)
    {
        Node query = Query.Read(context);
        (string Id, string Field)? chosen = ChosenId(query, context.Request, "experiment");
        return ReadAsync(context, "experiment", chosen?.Field, document => experiments.SubmitSettledAsync(
            document.Root["objective"] is { } objective
                ? throw document.Locate(objective.Error(
                    $"This is a study, not an experiment. Send it to {HttpSite.Studies}."))
                : ExperimentFile.Read(document, query["name"]?.Text, inputs: null),
            chosen?.Id,
            context.RequestAborted));
    }

    public void Dispose()
    {
        smallReaders.Dispose();
        largeReaders.Dispose();
    }

    /// <summary>A key stands for an id, so every silo knows it for as long as its study exists.</summary>
    private static (string Id, string Field)? ChosenId(Node query, HttpRequest request, string noun) =>
        query["id"] is { } id ? (StudyId.IsValid(id.Text) ? id.Text : throw StudyId.Invalid(), "id")
        : request.Headers[KeyHeader] is not { Count: > 0 } keys ? null
        : keys is [{ } given] && given.Trim('"') is [_, ..] key
            ? (StudyId.Create(noun, StudyId.Hash(key), digits: 20), KeyHeader)
            : throw new StudyException(KeyHeader, "Expected one key that is not empty.");

    private static Study ReadStudy(Document document, string? name) =>
        StudySection.IsExperiment(document.Root)
            ? throw new StudyException(null, $"This is an experiment, not a study. Send it to {HttpSite.Experiments}.")
            : document.Root["objective"]?["command"] is { } command
                ? throw document.Locate(command.Error(
                    "A study that is sent over HTTP cannot name a program. Write external = true instead, and start "
                    + "a worker yourself that leases its trials, such as examples/worker.py."))
                : StudyFile.Read(document, name);

    /// <summary>What a client is likely to have done to a study on the way, by the look of the body.</summary>
    private static string? Slip(string text, HttpRequest request) =>
        RequestBody.IsJsonObject(text) || text.Contains('\n') ? null
        : text is ['"', .., '"'] ? "The body is one text in quotes, so it was encoded twice. Send the study itself."
        : Path.GetExtension(text) is ".toml" or ".json" ? "Send the file's content: with curl, --data-binary @FILE."
        : RequestBody.MediaType(request) != RequestBody.Form ? null
        : text.Contains('&') && !text.Contains(' ') ? "The body is a form: with Python's requests, use json=."
        : "The body is all one line: with curl, use --data-binary @FILE in place of -d.";

    /// <summary>Reads the body when its turn has come, and keeps the turn until it is submitted.</summary>
    /// <param name="context">The call.</param>
    /// <param name="noun">What the body should hold.</param>
    /// <param name="idField">The parameter or header that has chosen the id, if any has.</param>
    /// <param name="submit">Reads the document, and submits what it holds.</param>
    private async Task<T> ReadAsync<T>(
        HttpContext context, string noun, string? idField, Func<Document, Task<T>> submit)
    {
        SemaphoreSlim? entered = null;
        string text = "";
        try
        {
            text = await RequestBody.ReadAsync(context, FileLimits.Size, () => EnterAsync(largeReaders));
            if (entered is null)
            {
                await EnterAsync(smallReaders);
            }

            return string.IsNullOrWhiteSpace(text)
                ? throw new ProblemException(
                    StatusCodes.Status400BadRequest,
                    null,
                    $"The body is empty. Send the {noun} there, as TOML or JSON.")
                : await submit(RequestBody.Parse(text));
        }
        catch (StudyException error) when (error.IsIdTaken)
        {
            throw new ProblemException(StatusCodes.Status409Conflict, idField ?? "id", error.Cause);
        }
        catch (StudyException error) when (Slip(text, context.Request) is { } advice)
        {
            throw new StudyException(error.Key, $"{error.Cause} {advice}", error.Location);
        }
        finally
        {
            entered?.Release();
        }

        async Task EnterAsync(SemaphoreSlim readers)
        {
            await readers.WaitAsync(context.RequestAborted);
            entered = readers;
        }
    }
}
