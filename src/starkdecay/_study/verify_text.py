"""What `starkdecay verify` says that its checks have shown, and what they have not."""

from collections.abc import Iterator, Mapping

from starkdecay._study.verify import Comparison

Targets = Mapping[str, Mapping[str, Comparison]]

_NAMES = {"all": "The paper", "extensions": "The extensions", "survey": "The survey"}
_PASSED = {
    "files": "{} files match the manifest, so none has changed since the build.",
    "tables": "{} tables match the paper's baseline.",
    "claims": "{} claims match the baseline, in verdict and in value.",
}
_FAILED = {
    "files": "The files are not those of one finished build.",
    "tables": "The tables do not match the paper's baseline.",
    "claims": "The claims do not match the baseline.",
}


def results(targets: Targets) -> Iterator[str]:
    """A line for each target, and under it one for each comparison."""
    for target, comparisons in targets.items():
        yield f"{_NAMES[target]}: {'failed' if _failed(comparisons) else 'passed'}"
        for kind, (count, faults) in comparisons.items():
            yield f"  {_FAILED[kind] if faults else _PASSED[kind].format(count)}"


def conclusion(targets: Targets) -> str:
    """The last line: which numbers are known to be right, and which were not checked."""
    paper = targets.get("all", {})
    failed = [_NAMES[target].lower() for target, own in targets.items() if _failed(own)]
    sentences = [f"Verification failed for {' and '.join(failed)}."] if failed else []
    unchecked = [_NAMES[name].lower() for name in targets if name != "all"]
    unchecked = [name for name in unchecked if name not in failed]
    if paper and not _failed(paper):
        if "tables" in paper:
            sentences.append("The baseline confirms the numbers of the paper's tables and audit.")
        elif "claims" in paper:
            sentences.append("The baseline confirms the numbers of the audit.")
            unchecked.insert(0, "the tables of this config")
    if unchecked:
        sentences.append(
            f"The baseline does not apply to {' or '.join(unchecked)}, and nothing was rebuilt, "
            "so those numbers are not shown to be right. To check them, build again in another "
            "folder and compare."
        )
    return " ".join(sentences)


def _failed(comparisons: Mapping[str, Comparison]) -> bool:
    return any(comparison.faults for comparison in comparisons.values())
