rule compute_extension:
    """The numbers of a figure that is not in the paper."""
    input:
        stamp=stamp("{figure}"),
    output:
        data="results/extensions/{figure}.h5",
        table=table("results/extensions/{figure}.csv", "Extensions (not in the paper)"),
        receipt=receipt("compute_{figure}"),
    log:
        "logs/compute_{figure}.log",
    wildcard_constraints:
        figure="|".join(EXTENSION_FIGURES),
    conda:
        ENVIRONMENT
    params:
        command=command("compute_extension"),
        settings=settings("{figure}"),
    shell:
        RUN


use rule render_figure as render_extension with:
    input:
        table=rules.compute_extension.output.table,
        styles=ancient(STYLES),
        stamp=stamp("drawing"),
    output:
        pdf="figures/extensions/{figure}.pdf",
        png=figure("figures/extensions/{figure}.png", "Extensions (not in the paper)"),
        receipt=receipt("extension_{figure}"),
    log:
        "logs/extension_{figure}.log",
    wildcard_constraints:
        figure="|".join(EXTENSION_FIGURES),
