"""What the package raises and warns with."""


class InputError(ValueError):
    """An array, a setting or a file is wrong. The message gives the place, the cause and the remedy."""


class PlatformError(RuntimeError):
    """The native library was not built for this system or processor."""


class FddMimoWarning(UserWarning):
    """The result is easy to misread."""
