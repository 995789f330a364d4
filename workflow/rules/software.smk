# The code and the packages are an input of every job. Their file is kept with Snakemake's own
# records, so that if those are lost it is lost too, and everything is built again.
SOFTWARE = ".snakemake/software.json"
INSTALLED = software.installed()


rule record_software:
    """The digest of the code and the versions of the packages."""
    output:
        software=SOFTWARE,
    log:
        "logs/record_software.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        code=INSTALLED["code"],
        packages=INSTALLED["packages"],
    script:
        "../../scripts/record_software.py"


WATCH = Watch(workflow, INSTALLED, rules.record_software.output.software, SETUP.is_main)
WATCH.attach(logger)
