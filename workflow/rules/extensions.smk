EXTENSIONS = "Extensions (not in the paper)"
SHELL = {"n": PLAN.extension_n, "atom": CONFIG.extensions.atom}
EXTENSION_ARGUMENTS = {
    "branching_map": {"state": PLAN.extension_state},
    "h_alpha": {},
    "lifetime_errors": {"n": PLAN.extension_n},
    "lifetime_temperature": {**SHELL, "hottest": CONFIG.extensions.hottest_k},
    "cascade": {"state": PLAN.extension_state},
    "stark_map": SHELL,
    "lifetime_ionization": SHELL,
    "lifetime_spin": SHELL,
    "magnetic_cascade": SHELL,
}


rule compute_extension:
    """The numbers of a figure that is not in the paper."""
    input:
        software=SOFTWARE,
    output:
        data="results/extensions/{figure}.h5",
        table=table("results/extensions/{figure}.csv", EXTENSIONS),
        receipt=receipt("compute_extension.{figure}"),
    log:
        "logs/compute_{figure}.log",
    wildcard_constraints:
        figure="|".join(EXTENSION_FIGURES),
    conda:
        "../../environment.yml"
    params:
        stage=lambda wildcards: wildcards.figure,
        arguments=lambda wildcards: EXTENSION_ARGUMENTS[wildcards.figure],
    script:
        "../../scripts/compute_extension.py"


rule render_extension:
    """Draw it, in the style of the paper's figures."""
    input:
        table=rules.compute_extension.output.table,
        software=SOFTWARE,
    output:
        pdf="figures/extensions/{figure}.pdf",
        png=figure("figures/extensions/{figure}.png", EXTENSIONS),
        receipt=receipt("render_extension.{figure}"),
    log:
        "logs/extension_{figure}.log",
    wildcard_constraints:
        figure="|".join(EXTENSION_FIGURES),
    conda:
        "../../environment.yml"
    params:
        styles=SETUP.styles,
        dpi=CONFIG.figures.dpi,
        caption=caption,
        shows=lambda wildcards: EXTENSION_ARGUMENTS[wildcards.figure],
    script:
        "../../scripts/render_figure.py"
