namespace FddMimo.Feedback.Nr;

/// <summary>Looks the <c>combination</c> setting up in a codebook's table.</summary>
internal static class Combinations
{
    /// <param name="table">Row 0 is combination 1.</param>
    /// <param name="combination">The setting, or the codebook's default.</param>
    /// <param name="allowed">Whether the standard allows a combination here.</param>
    /// <param name="where">For the message: the scheme and what limits it.</param>
    /// <exception cref="InputException">It is not in the table, or not allowed.</exception>
    public static T Pick<T>(T[] table, int combination, Func<int, bool> allowed, string where)
    {
        int[] choices = [.. Enumerable.Range(1, table.Length).Where(allowed)];
        return choices.Contains(combination)
            ? table[combination - 1]
            : throw new InputException($"combination: {combination} is not allowed for {where}; use one of {string.Join(", ", choices)}");
    }
}
