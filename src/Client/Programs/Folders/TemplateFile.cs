using System.Text;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs.Folders;

/// <summary>An input file with placeholders. Every other byte of it reaches a call as it is.</summary>
internal sealed class TemplateFile
{
    private const int Largest = 256 << 20;

    private readonly string name;
    private readonly string text;
    private readonly Encoding encoding;
    private readonly Placeholders placeholders;
    private readonly string[] variables;

    /// <param name="path">The file, which is read once.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="layout">The variables.</param>
    /// <exception cref="StudyException">It cannot be filled with their values.</exception>
    public TemplateFile(string path, string name, PointLayout layout)
    {
        this.name = name;
        byte[] bytes = new FileInfo(path).Length <= Largest
            ? File.ReadAllBytes(path)
            : throw new StudyException(null, $"A template may have {Largest >> 20} MiB at most.", name);
        encoding = TextDecoding.EncodingOf(bytes);
        text = encoding.GetString(bytes);
        if (!encoding.GetBytes(text).AsSpan().SequenceEqual(bytes))
        {
            throw new StudyException(null, "This template is not a text file. List it under 'files'.", name);
        }

        placeholders = new Placeholders(layout);
        Placeholder[] found = [.. placeholders.In(text).DistinctBy(each => each.Text)];
        variables = [.. found.Select(each => each.Field.Name).Distinct()];
        foreach (Placeholder placeholder in found)
        {
            if ((placeholder.Fault ?? FaultOf(placeholder.Field.Name, placeholder.Field.Texts ?? [])) is { } fault)
            {
                throw new StudyException(null, fault, Locate(placeholder.Position));
            }
        }
    }

    public IEnumerable<string> Warnings => placeholders.NearMisses(text)
        .Select(miss => $"{Locate(miss.Position)}: {miss.Warning}")
        .Concat(variables is [] ? [$"The template {name} names no variable. Write {{NAME}} for a value."] : []);

    /// <exception cref="ProgramException">The point has a text that the study's own choices do not.</exception>
    public byte[] Fill(Point point)
    {
        foreach (string variable in variables)
        {
            if (FaultOf(variable, point.Values(variable).Select(value => value.Text).OfType<string>()) is { } fault)
            {
                throw new ProgramException($"{name}: {fault}");
            }
        }

        return encoding.GetBytes(placeholders.Fill(text, point));
    }

    private string? FaultOf(string variable, IEnumerable<string> choices) => choices
        .Select(choice => choice.Any(each => char.IsControl(each) || each is '\u2028' or '\u2029')
            ? $"A choice of '{variable}' has a line break or another control character, so it cannot be filled in."
            : encoding.GetString(encoding.GetBytes(choice)) != choice
                ? $"The choice {Wording.Quote(choice)} cannot be written in this file's encoding. Save it as UTF-8."
                : null)
        .FirstOrDefault(fault => fault is not null);

    private string Locate(int position) =>
        Wording.Location(name, TextDecoding.Normalize(text[..position]).AsSpan().Count('\n') + 1)!;
}
