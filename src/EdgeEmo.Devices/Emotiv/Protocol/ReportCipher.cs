using Org.BouncyCastle.Crypto.Engines;
using Org.BouncyCastle.Crypto.Parameters;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>Applies one key. The framework's AES would load OpenSSL, which adds 4 MiB to the daemon.</summary>
internal sealed class ReportCipher(ReportKey key)
{
    private const int BlockBytes = 16;

    private readonly AesEngine? _decryptor = EngineFor(key, encrypts: false);
    private readonly AesEngine? _encryptor = EngineFor(key, encrypts: true);

    public ReportKey Key => key;

    public Report Decrypt(in Report report) => Transform(_decryptor, Masked(report));

    public Report Encrypt(in Report frame) => Masked(Transform(_encryptor, frame));

    /// <summary>Null for a capture that is already decrypted.</summary>
    private static AesEngine? EngineFor(ReportKey key, bool encrypts)
    {
        if (key.IsUnencrypted)
        {
            return null;
        }

        var engine = new AesEngine();
        engine.Init(encrypts, new KeyParameter(key.Bytes));
        return engine;
    }

    private static Report Transform(AesEngine? engine, Report report)
    {
        var result = report;
        engine?.ProcessBlock(report[..BlockBytes], result[..BlockBytes]);
        engine?.ProcessBlock(report[BlockBytes..], result[BlockBytes..]);
        return result;
    }

    private Report Masked(Report report)
    {
        foreach (ref var value in report)
        {
            value ^= Key.Mask;
        }

        return report;
    }
}
