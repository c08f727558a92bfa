using System.Net.Sockets;
using System.Text;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

/// <summary>What a request cannot make a silo do: read a file, start a program, or take in any amount.</summary>
public sealed class LimitTests(SharedSilo silo)
{
    private const string Variables = "variables = { a = [0, 1] }\n";

    private readonly ApiClient api = silo.Api;

    [Theory]
    [InlineData(Variables + "objective = { fit = 'value ~ a', data = 'FILE' }", "objective.data")]
    [InlineData(Variables + "objective = { fit = 'value ~ a', data = 'FILE', sheet = 1 }", "objective.data")]
    [InlineData(Variables + "objective = { fit = 'value ~ a', data = ['FILE'] }", "objective.data")]
    [InlineData(Variables + "objective.formula = 'a'\nsearch.known = 'FILE'", "search.known")]
    [InlineData(Variables + "objective.formula = 'a'\nsearch.known = ['FILE']", "search.known")]
    [InlineData("""{"objective": {"fit": "value ~ a", "d\u0061ta": "FILE"}}""", "objective.data")]
    public async Task A_file_is_refused_in_the_same_words_whether_or_not_it_exists(string study, string field)
    {
        silo.Workspace.Write("rows.csv", "a,value\n0.5,1\n");
        string[] paths = ["rows.csv", "rowz.csv", silo.Workspace.PathOf("rows.csv").Replace('\\', '/'), "..", "no/a"];

        Reply[] replies = await Task.WhenAll(
            paths.Select(path => api.PostAsync(Studies, study.Replace("FILE", path, StringComparison.Ordinal))));

        Assert.Single(replies.Select(reply => reply.ExpectProblem(400, field).ToJsonString()).Distinct());
    }

    [Theory]
    [InlineData(Variables + "objective.command = ['sim', '{a}']")]
    [InlineData(Variables + "[objective]\n\"command\" = 'python3 sim.py'")]
    [InlineData("""{"objective": {"external": true, "c\u006fmmand": ["sim"]}}""")]
    public async Task A_program_is_refused(string study)
    {
        (await api.PostAsync($"{Studies}?id=program", study))
            .ExpectProblem(400, "objective.command", "external = true instead, and start a worker yourself that");
        (await api.GetAsync("program")).ExpectProblem(404, "id");
    }

    [Theory]
    [InlineData(Studies, 32, false)]
    [InlineData(Studies, 32, true)]
    [InlineData($"{Studies}/any/answer", 1, false)]
    [InlineData($"{Studies}/any/answer", 1, true)]
    public async Task A_body_past_its_limit_is_refused_before_its_end(string path, int mebibytes, bool chunked)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        int size = (mebibytes << 20) + 1;
        using var socket = new TcpClient(silo.Site.Host, silo.Site.Port);
        using var reader = new StreamReader(socket.GetStream());
        string framing = chunked ? $"Transfer-Encoding: chunked\r\n\r\n{2 * size:x}" : $"Content-Length: {size}\r\n";

        await reader.BaseStream.WriteAsync(
            Encoding.ASCII.GetBytes($"POST {path} HTTP/1.1\r\nHost: localhost\r\n{framing}\r\n"), cancellation);
        await reader.BaseStream.WriteAsync(new byte[chunked ? size : 0], cancellation);

        Assert.StartsWith("HTTP/1.1 413", await reader.ReadLineAsync(cancellation), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Large_studies_are_read_one_at_a_time_and_hold_up_no_small_one()
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        Task<Reply> second;
        using (var first = new TcpClient(silo.Site.Host, silo.Site.Port))
        {
            // This is more than the sockets hold, so the silo is reading it by the time that it is written.
            string head = $"POST {Studies} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {32 << 20}\r\n\r\n";
            await first.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head.PadRight(31 << 20)), cancellation);
            second = api.PostAsync(Studies, "".PadRight(2 << 20));

            await api.ResultAsync(await api.SubmitAsync(Samples.Quick));
            await Task.WhenAny(second, Task.Delay(300, cancellation));
            Assert.False(second.IsCompleted);
        }

        (await second).ExpectProblem(400, null, "The body is empty");
    }

    [Fact]
    public async Task A_body_at_its_limit_is_read_and_a_client_that_sends_more_hears_why_not()
    {
        string body = """{"worker": "w"}""".PadRight(1 << 20);

        (await api.PostAsync("missing/leave", body)).ExpectProblem(404, "id");
        (await api.PostAsync("missing/leave", body.PadRight(8 << 20))).ExpectProblem(413, null, "limit of 1 MiB");
    }
}
