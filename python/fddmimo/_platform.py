"""Finds the native library, and refuses a machine that it cannot run on. Loading it there would end the process."""

import json
import platform
import sys
from pathlib import Path

from ._errors import PlatformError

FOLDER = Path(__file__).resolve().parent

# x86-64-v3, as Linux names its parts. LZCNT comes with BMI2, and some virtual machines have it without listing its flag, abm.
X86_64_V3 = frozenset({"ssse3", "sse4_1", "sse4_2", "popcnt", "avx", "avx2", "fma", "bmi1", "bmi2", "movbe"})


def library_path() -> Path:
    try:
        built = json.loads((FOLDER / "build.json").read_text())
    except FileNotFoundError:
        raise PlatformError("this copy of fddmimo has no native library; install the wheel that python/build_wheel.py makes") from None

    wanted = f"{built['system']} on {built['machine']}"
    found = f"{platform.system()} on {platform.machine()}" + ("" if sys.maxsize > 2**32 else " with a 32-bit Python")
    if found != wanted:
        raise PlatformError(f"this fddmimo was built for {wanted}, and this is {found}; build a wheel here with python/build_wheel.py")
    if built["machine"] in ("x86_64", "AMD64") and (missing := missing_features()):
        raise PlatformError(f"this fddmimo was built for x86-64-v3, and this processor lacks {', '.join(missing)}; "
                            "use the fddmimo tool, which runs on any processor")
    return FOLDER / str(built["library"])


def missing_features() -> list[str]:
    flags = linux_flags()
    if flags is not None:
        return sorted(X86_64_V3 - flags)

    # Elsewhere numpy has asked the processor. It knows these two, and processors that have them have the rest.
    core = sys.modules.get("numpy._core._multiarray_umath") or sys.modules.get("numpy.core._multiarray_umath")
    features = getattr(core, "__cpu_features__", {})
    return [name.lower() for name in ("AVX2", "FMA3") if not features.get(name, True)]


def linux_flags() -> set[str] | None:
    try:
        with open("/proc/cpuinfo", encoding="ascii", errors="replace") as lines:
            return next((set(line.split()[2:]) for line in lines if line.startswith("flags")), None)
    except OSError:
        return None
