using System.Buffers.Binary;
using System.IO.Hashing;

namespace EdgeEmo.Storage.Profiles;

/// <summary>
/// What surrounds a profile's body: a signature and a version with their own checksum, so that a newer file is never
/// taken for a damaged one, and at the end a checksum of everything before it.
/// </summary>
internal static class ProfileEnvelope
{
    public const uint Version = 1;
    public const int HeaderBytes = 24;
    public const int TrailerBytes = sizeof(ulong);

    private const int VersionOffset = 16;
    private const int HeaderChecksumOffset = 20;

    private static ReadOnlySpan<byte> Signature => "EdgeEmo profile\n"u8;

    public static byte[] Header(uint version)
    {
        var header = new byte[HeaderBytes];
        Signature.CopyTo(header);
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(VersionOffset), version);
        var checksum = Crc32.HashToUInt32(header.AsSpan(0, HeaderChecksumOffset));
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(HeaderChecksumOffset), checksum);
        return header;
    }

    /// <summary>Checks the whole file, leaves the stream at the start of the body and returns the checksum.</summary>
    public static ulong Verify(Stream file)
    {
        CheckHeader(file);
        file.Position = 0;
        var checksum = new XxHash64();
        var buffer = new byte[16 * 1024];
        for (var left = file.Length - TrailerBytes; left > 0; left -= buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(part);
            checksum.Append(part);
        }

        file.ReadExactly(buffer, 0, TrailerBytes);
        if (!buffer.AsSpan(0, TrailerBytes).SequenceEqual(checksum.GetCurrentHash()))
        {
            throw new InvalidDataException("its checksum is wrong, so it was cut short or changed");
        }

        file.Position = HeaderBytes;
        return checksum.GetCurrentHashAsUInt64();
    }

    private static void CheckHeader(Stream file)
    {
        var header = new byte[HeaderBytes];
        var length = file.CanSeek ? file.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false) : 0;
        if (length < HeaderBytes || !header.AsSpan().StartsWith(Signature))
        {
            throw new InvalidDataException("it does not begin like a profile");
        }

        var version = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(VersionOffset));
        if (version == 0 || !header.AsSpan().SequenceEqual(Header(version)))
        {
            throw new InvalidDataException("its header's checksum is wrong");
        }

        if (version > Version)
        {
            throw new NewerProfileException(version);
        }
    }
}

internal sealed class NewerProfileException(uint version)
    : Exception(
        $"was written by a newer release of EdgeEmo (format {version}; "
            + $"this release reads up to {ProfileEnvelope.Version})"
    );
