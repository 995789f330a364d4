# A job that fails leaves no table, and Snakemake does not miss the table of a figure that exists.
# So the params of each table are params of its figure too.
TABLE_RULES = {
    "fig1_l_weights": rules.weigh_angular_momenta,
    "fig2_orbit_clouds": rules.sample_orbit_clouds,
    "fig3_early_orbits": rules.sample_early_orbits,
    "fig4_rates_m0": rules.select_rates,
    "fig5_lifetimes": rules.sum_lifetimes,
    "fig6_rates_m1": rules.select_rates,
    "fig7_eccentricity": rules.resolve_eccentricities,
    "fig8_oscillators": rules.sample_oscillators,
}


rule render_figure:
    """Draw a figure from its table alone."""
    input:
        table="results/tables/{figure}.csv",
        software=SOFTWARE,
    output:
        pdf="figures/{figure}.pdf",
        png=figure("figures/{figure}.png"),
        receipt=receipt("render_figure.{figure}"),
    log:
        "logs/render_{figure}.log",
    wildcard_constraints:
        figure="|".join(PAPER_FIGURES),
    conda:
        "../../environment.yml"
    params:
        styles=SETUP.styles,
        dpi=CONFIG.figures.dpi,
        caption=caption,
        shows=lambda wildcards: params_of(TABLE_RULES[wildcards.figure], figure=wildcards.figure),
    script:
        "../../scripts/render_figure.py"
