"""What the engine raises, with the words of the commands."""


class InputError(ValueError):
    """A config, a file or an argument is wrong. The message names the place and the cause."""


class PluginError(RuntimeError):
    """A plug-in raised an exception, or gave an answer that cannot be. The message says where, and how to repeat it."""
