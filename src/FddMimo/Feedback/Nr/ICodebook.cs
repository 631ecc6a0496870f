using FddMimo.Numerics;

namespace FddMimo.Feedback.Nr;

/// <summary>An NR codebook for one layer, on ports that are the array's own.</summary>
internal interface ICodebook
{
    Subbands Subbands { get; }

    /// <summary>The user's side: the report whose precoders come closest to the wanted ones in squared cosine similarity.</summary>
    /// <param name="wanted">Frequencies × ports with unit rows: the conjugate of the channel, since y = H F s.</param>
    BitReport Encode(ComplexMatrix wanted);

    /// <summary>The standard's precoders: subbands × ports, with unit rows.</summary>
    ComplexMatrix Decode(BitReport report);
}
