"""How the engine's notes, warnings and progress reach a user of Python."""
import sys
import warnings


class Voice:
    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self._has_open_line = False
        self.warnings: list[str] = []
        in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
        self.redraws = in_notebook or (sys.stderr is not None and sys.stderr.isatty())

    def note(self, text: str) -> None:
        if not self._quiet:
            print(f"note: {text}", file=sys.stderr)

    def warn(self, text: str) -> None:
        self.warnings.append(text)

    def progress(self, line: str) -> None:
        if not self._quiet:
            print(line, end="", file=sys.stderr, flush=True)
            self._has_open_line = self.redraws

    def finish(self, stacklevel: int) -> None:
        """Gives the warnings so far, as coming from so many frames above the caller's."""
        if self._has_open_line:
            print(file=sys.stderr, flush=True)
        self._has_open_line = False
        while self.warnings:
            warnings.warn(self.warnings.pop(0), stacklevel=stacklevel + 2)
