rule render_figure:
    """Draw a figure from its table alone."""
    input:
        table="results/tables/{figure}.csv",
        styles=ancient(STYLES),
        stamp=stamp("drawing"),
    output:
        pdf="figures/{figure}.pdf",
        png=figure("figures/{figure}.png"),
        receipt=receipt("render_{figure}"),
    log:
        "logs/render_{figure}.log",
    wildcard_constraints:
        figure="|".join(PAPER_FIGURES),
    conda:
        ENVIRONMENT
    params:
        command=command("render_figure"),
        settings=settings("drawing"),
        caption=caption,
    shell:
        RUN
