using FddMimo.Feedback;
using FddMimo.Simulation;

namespace FddMimo.Native.Calls;

/// <summary><c>fddmimo_feedback</c>: the users' side of the link.</summary>
internal static class FeedbackCall
{
    public static Response Run(Request request)
    {
        request.Allow(PathArrays.Names);
        Scheme scheme = new Catalog().SchemeForPaths(request.Take("scheme"));
        Scenario scenario = request.OfGivenDrop();
        var paths = new PathArrays(request);
        var notes = new DropNotes(new SingleDrop(paths.Drop(0), scheme, scenario));
        BitReport[][] reports = paths.Batch.Map(request, scenario, (item, _) =>
        {
            var drop = new SingleDrop(paths.Drop(item), scheme, scenario);
            notes.Add(drop);
            return drop.Reports();
        });
        var texts = new TextArray(paths.UserShape, [.. reports.SelectMany(drop => drop).Select(report => report.ToString())]);
        return new Response([("feedback", texts)], $"{paths.Origin}: {notes.Statement}", notes.Warnings());
    }
}
