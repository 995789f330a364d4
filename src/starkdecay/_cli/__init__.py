"""The `starkdecay` command."""
