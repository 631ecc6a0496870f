namespace FddMimo;

/// <summary>A setting or an input is wrong. The message is one line that gives the place, the cause and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from its one-line message.</summary>
    public InputException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the error from its one-line message and the failure behind it.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
