# Every job of each target, so that a deleted file is rebuilt and none escapes its manifest.
# A job comes after those that it depends on.
PAPER_JOBS = [
    *jobs(rules.sample_orbit_clouds),
    *jobs(rules.sample_early_orbits),
    *jobs(rules.compute_classical_rates),
    *jobs(rules.compute_quantum_rates),
    *jobs(rules.select_rates, figure=PAPER.rate_panels),
    *jobs(rules.sum_lifetimes),
    *jobs(rules.weigh_angular_momenta),
    *jobs(rules.resolve_eccentricities),
    *jobs(rules.sample_oscillators),
    *jobs(rules.render_figure, figure=PAPER_FIGURES),
    *jobs(rules.audit_claims),
    *jobs(rules.render_audit),
]
EXTENSION_JOBS = [
    *jobs(rules.compute_extension, figure=EXTENSION_FIGURES),
    *jobs(rules.render_extension, figure=EXTENSION_FIGURES),
]
SURVEY_JOBS = [*jobs(rules.survey_shard, shard=PLAN.shards), *jobs(rules.merge_survey)]


rule record_manifest:
    """The config, the versions and the hash of every file of the paper's build."""
    input:
        receipts=[job.receipt for job in PAPER_JOBS],
        software=SOFTWARE,
    output:
        manifest="results/manifest.json",
        receipt=receipt("record_manifest"),
    log:
        "logs/record_manifest.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        config=CONFIG.model_dump(),
        planned=params_by_job(PAPER_JOBS),
        styles=SETUP.style_digests,
    script:
        "../../scripts/record_manifest.py"


rule record_extensions:
    """The same for the extensions."""
    input:
        receipts=[job.receipt for job in EXTENSION_JOBS],
        software=SOFTWARE,
    output:
        manifest="results/extensions/manifest.json",
        receipt=receipt("record_extensions"),
    log:
        "logs/record_extensions.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        config=CONFIG.model_dump(),
        planned=params_by_job(EXTENSION_JOBS),
        styles=SETUP.style_digests,
    script:
        "../../scripts/record_manifest.py"


rule record_survey:
    """The same for the survey."""
    input:
        receipts=[job.receipt for job in SURVEY_JOBS],
        software=SOFTWARE,
    output:
        manifest="results/survey/manifest.json",
        receipt=receipt("record_survey"),
    log:
        "logs/record_survey.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        config=CONFIG.model_dump(),
        planned=params_by_job(SURVEY_JOBS),
    script:
        "../../scripts/record_manifest.py"
