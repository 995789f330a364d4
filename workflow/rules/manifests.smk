# Every file of each target, so that a deleted one is rebuilt and none escapes its manifest.
PAPER_FILES = [
    *rules.sample_orbit_clouds.output,
    *rules.sample_early_orbits.output,
    *rules.compute_classical_rates.output,
    *rules.compute_quantum_rates.output,
    *expand(rules.select_rates.output, figure=["fig4_rates_m0", "fig6_rates_m1"]),
    *rules.sum_lifetimes.output,
    *rules.weigh_angular_momenta.output,
    *rules.resolve_eccentricities.output,
    *rules.sample_oscillators.output,
    *expand(rules.render_figure.output, figure=PAPER_FIGURES),
    *rules.audit_claims.output,
    *rules.render_audit.output,
]
EXTENSION_FILES = [
    *expand(rules.compute_extension.output, figure=EXTENSION_FIGURES),
    *expand(rules.render_extension.output, figure=EXTENSION_FIGURES),
]
SURVEY_FILES = [*expand(rules.survey_shard.output, shard=SHARDS), *rules.merge_survey.output]


rule record_manifest:
    """The config, the versions and the hash of every file of the paper's build."""
    input:
        receipts=receipts_among(PAPER_FILES),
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
        receipts=receipts_among(EXTENSION_FILES),
        stamp=stamp("manifest"),
    output:
        manifest="results/extensions/manifest.json",
    log:
        "logs/record_extensions.log",


use rule record_manifest as record_survey with:
    input:
        receipts=receipts_among(SURVEY_FILES),
        stamp=stamp("manifest"),
    output:
        manifest="results/survey/manifest.json",
    log:
        "logs/record_survey.log",
