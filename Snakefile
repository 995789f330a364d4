include: "workflow/Snakefile"


# Without a rule of its own, this file would build nothing and report success.
rule paper:
    default_target: True
    input:
        rules.all.input,
