rule survey_shard:
    """One shell of one atom at one temperature."""
    input:
        stamp=stamp("shard"),
    output:
        data="results/survey/shards/{shard}.h5",
        receipt=receipt("shard_{shard}"),
    log:
        "logs/shard_{shard}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=shard_memory_mb,
        runtime=shard_minutes,
    params:
        command=command("survey_shard"),
        settings=shard_settings,
    shell:
        RUN


rule merge_survey:
    """All the shards in one table."""
    input:
        shards=expand(rules.survey_shard.output.data, shard=SHARDS),
        stamp=stamp("survey"),
    output:
        table="results/survey/lifetimes.csv",
        receipt=receipt("merge_survey"),
    log:
        "logs/merge_survey.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=merge_memory_mb,
        runtime=merge_minutes,
    params:
        command=command("merge_survey"),
        settings=settings("survey"),
    shell:
        RUN
