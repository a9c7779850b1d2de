"""The errors that a caller may catch. Each message names the file, the place and the cause."""


class AprilError(Exception):
    """The base of every error raised on purpose."""


class InputError(AprilError):
    """A text, treebank or other input file cannot be read."""


class GrammarError(AprilError):
    """A grammar cannot be found, trained or loaded."""


class WorkerError(AprilError):
    """A worker process or a cluster failed, and trying again did not help."""


class SettingsError(AprilError):
    """A setting, in a config file or an argument, is unknown or out of range."""
