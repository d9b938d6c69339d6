using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Profiles;

/// <summary>One profile at a path that the user named.</summary>
public static class ProfileFile
{
    public static void Write(string path, Profile profile)
    {
        RefuseIfNewer(Disk.Instance, AtomicFile.CheckTarget(path));
        AtomicFile.Replace(path, file => ProfileCodec.Write(file, profile));
    }

    /// <summary>A model that this release cannot read is trained again from the trials.</summary>
    public static Profile Read(string path) => Read(Disk.Instance, path, ProfileCodec.Read);

    /// <summary>Checks the whole file, but keeps no EEG in memory.</summary>
    public static ProfileSummary ReadSummary(string path) => Read(Disk.Instance, path, ProfileCodec.ReadSummary);

    internal static T Read<T>(IFileSystem files, string path, Func<Stream, T> read)
    {
        if (string.IsNullOrWhiteSpace(path) || files.SizeOf(path) is null)
        {
            throw new InputException(
                $"There is no profile file '{path}'. Check the path, or make one with 'edgeemo train'."
            );
        }

        try
        {
            using var file = files.OpenRead(path);
            return read(file);
        }
        catch (NewerProfileException newer)
        {
            throw new InputException($"The profile {path} {newer.Message}. Upgrade EdgeEmo to use it.", newer);
        }
        catch (InvalidDataException damage)
        {
            throw new InputException(
                $"The profile {path} is damaged: {damage.Message}. Restore a copy, or calibrate or train again.",
                damage
            );
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            throw new InputException(
                $"The profile {path} cannot be read: {failure.Message} Check its owner and permissions.",
                failure
            );
        }
    }

    /// <summary>
    /// Returns the checksum of the file at a path that is about to be written: null if there is none, or it is damaged.
    /// </summary>
    internal static ulong? RefuseIfNewer(IFileSystem files, string path)
    {
        if (files.SizeOf(path) is null or 0)
        {
            return null;
        }

        try
        {
            using var file = files.OpenRead(path);
            return ProfileEnvelope.Verify(file);
        }
        catch (NewerProfileException newer)
        {
            throw new InputException(
                $"The profile {path} {newer.Message}, so it is not overwritten. Use another name, or upgrade EdgeEmo.",
                newer
            );
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
