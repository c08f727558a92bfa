using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using ChaosOpt.Text;
using Orleans.Storage;

namespace ChaosOpt.Silo.Storage;

/// <summary>
/// The form of every stored record: "COPT", the format's version, a CRC-32C of the rest, and JSON. Orleans' default
/// serializer loses values that equal a type's default, and would notice no damage.
/// </summary>
internal sealed class RecordSerializer : IGrainStorageSerializer
{
    public const int Version = 1;

    public const int HeaderLength = 12;

    private static ReadOnlySpan<byte> Magic => "COPT"u8;

    public BinaryData Serialize<T>(T? input)
    {
        var json = new ChunkedBuffer();
        StateJson.Write(json, input);
        byte[] record = new byte[HeaderLength + json.Length];
        HeaderOf(json).CopyTo(record, 0);
        json.CopyTo(record.AsSpan(HeaderLength));
        return new BinaryData(record);
    }

    /// <summary>What comes before that JSON in its record.</summary>
    public static byte[] HeaderOf(ChunkedBuffer json)
    {
        uint checksum = 0;
        foreach (ReadOnlyMemory<byte> chunk in json.Chunks)
        {
            checksum = Checksum(chunk.Span, checksum);
        }

        byte[] header = new byte[HeaderLength];
        Magic.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(4), Version);
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(8), checksum);
        return header;
    }

    public T Deserialize<T>(BinaryData input)
    {
        ReadOnlySpan<byte> record = input.ToMemory().Span;
        return Fault(record) is { } fault ? throw new StoreException(fault) : StateJson.Read<T>(record[HeaderLength..]);
    }

    /// <summary>Why a record cannot be read; null where it can.</summary>
    public static string? Fault(ReadOnlySpan<byte> record) =>
        record.Length < HeaderLength || !record.StartsWith(Magic) ? "A stored record is damaged: it has no header."
        : BinaryPrimitives.ReadInt32LittleEndian(record[4..]) is > Version and var version
            ? $"A newer ChaosOpt stored a record in format {version}; this one reads up to {Version}."
        : BinaryPrimitives.ReadUInt32LittleEndian(record[8..]) != Checksum(record[HeaderLength..])
            ? "A stored record is damaged: its checksum is wrong."
        : null;

    private static uint Checksum(ReadOnlySpan<byte> bytes, uint ofThoseBefore = 0)
    {
        uint crc = ~ofThoseBefore;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            crc = BitOperations.Crc32C(crc, word);
        }

        foreach (byte last in bytes[(bytes.Length & ~7)..])
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
