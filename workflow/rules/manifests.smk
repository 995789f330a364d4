rule record_manifest:
    """The config, the versions and the hash of every file of the paper's build."""
    input:
        receipts=[
            rules.sample_orbit_clouds.output.receipt,
            rules.sample_early_orbits.output.receipt,
            rules.compute_classical_rates.output.receipt,
            rules.compute_quantum_rates.output.receipt,
            *expand(rules.select_rates.output.receipt, figure=["fig4_rates_m0", "fig6_rates_m1"]),
            rules.sum_lifetimes.output.receipt,
            rules.weigh_angular_momenta.output.receipt,
            rules.resolve_eccentricities.output.receipt,
            rules.sample_oscillators.output.receipt,
            *expand(rules.render_figure.output.receipt, figure=PAPER_FIGURES),
            rules.audit_claims.output.receipt,
            rules.render_audit.output.receipt,
        ],
        stamp=stamp("manifest"),
    output:
        manifest="results/manifest.json",
    log:
        "logs/record_manifest.log",
    conda:
        ENVIRONMENT
    params:
        command=command("record_manifest"),
        settings=settings("manifest"),
    shell:
        RUN


use rule record_manifest as record_extensions with:
    input:
        receipts=expand(
            [rules.compute_extension.output.receipt, rules.render_extension.output.receipt],
            figure=EXTENSION_FIGURES,
        ),
        stamp=stamp("manifest"),
    output:
        manifest="results/extensions/manifest.json",
    log:
        "logs/record_extensions.log",


use rule record_manifest as record_survey with:
    input:
        receipts=[
            *expand(rules.survey_shard.output.receipt, shard=SHARDS),
            rules.merge_survey.output.receipt,
        ],
        stamp=stamp("manifest"),
    output:
        manifest="results/survey/manifest.json",
    log:
        "logs/record_survey.log",
