using FddMimo.Formats;

namespace FddMimo.Cli;

/// <summary>Names the file in errors from the library, which knows of no files.</summary>
internal static class InputPlace
{
    public static T In<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException fault)
        {
            throw InputFile.Error(path, fault.Message);
        }
    }
}
