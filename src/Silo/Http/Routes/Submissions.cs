using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Files;
using ChaosOpt.Rounds;
using ChaosOpt.Text;
using Microsoft.AspNetCore.Http;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>
/// Turns a request into a study on the cluster. The text is read with no folder, so it can name no file.
/// </summary>
internal sealed class Submissions(StudyOperations studies) : IDisposable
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
        (string Id, string Field)? chosen = ChosenId(query, context.Request);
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
        SemaphoreSlim? entered = null;
        try
        {
            string text = await RequestBody.ReadAsync(context, FileLimits.Size, () => EnterAsync(largeReaders));
            if (entered is null)
            {
                await EnterAsync(smallReaders);
            }

            (Study study, Document document) = Read(text, query["name"]?.Text, context.Request);
            try
            {
                return await studies.SubmitAsync(
                    overrides.Apply(study), chosen?.Id, query["continue"]?.Text, context.RequestAborted);
            }
            catch (StudyException error) when (error.IsIdTaken)
            {
                throw new ProblemException(StatusCodes.Status409Conflict, chosen?.Field ?? "id", error.Cause);
            }
            catch (StudyException error)
            {
                throw overrides.NameOf(error.Key) is { } name
                    ? new StudyException(name, error.Cause)
                    : document.Locate(error);
            }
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

    public void Dispose()
    {
        smallReaders.Dispose();
        largeReaders.Dispose();
    }

    /// <summary>A key stands for an id, so every silo knows it for as long as its study exists.</summary>
    private static (string Id, string Field)? ChosenId(Node query, HttpRequest request) =>
        query["id"] is { } id ? (StudyId.IsValid(id.Text) ? id.Text : throw StudyId.Invalid(), "id")
        : request.Headers[KeyHeader] is not { Count: > 0 } keys ? null
        : keys is [{ } given] && given.Trim('"') is [_, ..] key
            ? (StudyId.Create("study", StudyId.Hash(key), digits: 20), KeyHeader)
            : throw new StudyException(KeyHeader, "Expected one key that is not empty.");

    private static (Study, Document) Read(string text, string? name, HttpRequest request)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new StudyException(null, "The body is empty. Send the study there, as TOML or JSON.");
        }

        try
        {
            Document document = RequestBody.Parse(text);
            return document.Root["objective"]?["command"] is { } command
                ? throw document.Locate(command.Error(
                    "A study that is sent over HTTP cannot name a program. Write external = true instead, and start "
                    + "a worker yourself that leases its trials, such as examples/worker.py."))
                : (StudyFile.Read(document, name), document);
        }
        catch (StudyException error) when (Slip(text, request) is { } advice)
        {
            throw new StudyException(error.Key, $"{error.Cause} {advice}", error.Location);
        }
    }

    /// <summary>What a client is likely to have done to a study on the way, by the look of the body.</summary>
    private static string? Slip(string text, HttpRequest request) =>
        RequestBody.IsJsonObject(text) || text.Contains('\n') ? null
        : text is ['"', .., '"'] ? "The body is one text in quotes, so it was encoded twice. Send the study itself."
        : Path.GetExtension(text) is ".toml" or ".json" ? "Send the file's content: with curl, --data-binary @FILE."
        : RequestBody.MediaType(request) != RequestBody.Form ? null
        : text.Contains('&') && !text.Contains(' ') ? "The body is a form: with Python's requests, use json=."
        : "The body is all one line: with curl, use --data-binary @FILE in place of -d.";
}
