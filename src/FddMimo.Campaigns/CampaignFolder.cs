using FddMimo.Formats;
using FddMimo.Reports;

namespace FddMimo.Campaigns;

/// <summary>
/// An output folder claimed for one scenario. A local run has it alone. Submissions, array tasks and merges share it,
/// each role held by one process at a time.
/// </summary>
internal sealed class CampaignFolder : IDisposable
{
    private const string NoLocks = "file locks (flock) do not work in this folder, so nothing stops two runs from writing to it at once; "
        + "start only one at a time, or choose an --out on another file system";

    private readonly List<FileStream> _locks = [];

    private CampaignFolder(string root, LoadedScenario scenario, Manifest manifest) => (Root, Scenario, Manifest) = (root, scenario, manifest);

    public string Root { get; }

    public LoadedScenario Scenario { get; }

    public Manifest Manifest { get; private set; }

    public List<string> Warnings { get; } = [];

    private string PartsFolder => Path.Combine(Root, "parts");

    /// <summary>Begins or resumes a campaign.</summary>
    /// <param name="root">Null for a folder named after the scenario, so that different scenarios never meet.</param>
    /// <param name="scenario">What to run.</param>
    /// <param name="overwrite">Whether to discard what the folder holds of a different scenario.</param>
    /// <param name="role">Null to have the folder alone.</param>
    public static CampaignFolder Claim(string? root, LoadedScenario scenario, bool overwrite, string? role = null)
    {
        var wanted = Manifest.Of(scenario);
        root ??= Path.Combine("fddmimo-results", Convert.ToHexStringLower(wanted.Fingerprint)[..8]);
        AtomicFile.RequireWritable(root.Length == 0 ? root : Path.Combine(root, Manifest.FileName));
        var folder = new CampaignFolder(root, scenario, wanted);
        try
        {
            // Checked before the locks are made, to leave a refused folder as it was, and again under them.
            bool fresh = folder.Stored(overwrite) is null;
            folder.Lock(fresh ? null : role, default);
            if (folder.Stored(overwrite) is Manifest stored)
            {
                folder.Adopt(stored with { Scenario = wanted.Scenario });
            }
            else
            {
                folder.DiscardDrops();
            }

            folder.Save(folder.Manifest);
            if (fresh && role is not null)
            {
                folder.Dispose();
                folder.Lock(role, default);
            }

            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>Joins the campaign that a folder holds.</summary>
    public static CampaignFolder Join(string root, string role, TimeSpan patience, int? threads = null)
    {
        Manifest stored = Manifest.Read(root) ?? throw InputFile.Error(root, $"there is no {Manifest.FileName} here; name the --out folder of submit or simulate");
        var scenario = new LoadedScenario(threads is int count ? stored.ToScenario().Set("threads", count) : stored.ToScenario());
        var folder = new CampaignFolder(root, scenario, stored);
        folder.Adopt(stored.DifferenceFrom(Manifest.Of(scenario)) is string difference
            ? throw InputFile.Error(root, $"the saved drops no longer fit, as {difference}; restore it, or submit again with --overwrite")
            : stored);
        folder.Lock(role, patience);
        return folder;
    }

    public DropStore OpenStore() =>
        new(PartsFolder, new PartFormat(Scenario.Simulator, Manifest.Fingerprint, Manifest.Format), Scenario.Simulator.Scenario.Drops);

    public void DiscardDrops() => Array.ForEach([.. DropStore.Parts(PartsFolder)], File.Delete);

    public void Save(Manifest manifest) => (Manifest = manifest).Write(Root);

    public void Dispose()
    {
        _locks.ForEach(held => held.Dispose());
        _locks.Clear();
    }

    private void Adopt(Manifest stored)
    {
        Manifest = stored;
        if (stored.Release != Product.Version)
        {
            Warnings.Add($"this campaign was begun by release {stored.Release}, and its saved drops are used as they are");
        }
    }

    /// <summary>The folder's manifest if it is this scenario's; null if there is nothing to keep.</summary>
    private Manifest? Stored(bool overwrite)
    {
        try
        {
            var stored = Manifest.Read(Root);
            string? conflict = Conflict(stored);
            return conflict is null ? stored : throw InputFile.Error(Root, $"this folder holds {conflict}; choose another --out, or replace it with --overwrite");
        }
        catch (InputException) when (overwrite)
        {
            return null;
        }
    }

    /// <summary>What the folder holds that is not this scenario's; null if there is nothing of the kind.</summary>
    private string? Conflict(Manifest? stored)
    {
        if (stored is null)
        {
            string? stranger = SimulationFiles.Names.FirstOrDefault(name => Path.Exists(Path.Combine(Root, name)));
            return stranger is null ? null : $"a {stranger} from something else";
        }

        string? difference = stored.DifferenceFrom(Manifest) ?? stored.GridDifferenceFrom(Manifest, Scenario.Simulator);
        return difference is null ? null : $"a different scenario ({difference})";
    }

    private void Lock(string? role, TimeSpan patience)
    {
        Directory.CreateDirectory(PartsFolder);
        foreach (string name in role is null ? ["folder"] : (string[])["folder", role])
        {
            _locks.Add(FolderLock.TryTake(PartsFolder, name, shared: name == "folder" && role is not null, patience)
                ?? throw InputFile.Error(Root, "another run is writing to this folder; wait for it to end, or choose another --out"));
        }

        if (!FolderLock.IsEnforced(PartsFolder, role ?? "folder") && !Warnings.Contains(NoLocks))
        {
            Warnings.Add(NoLocks);
        }
    }
}
