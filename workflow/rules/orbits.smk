rule sample_orbit_clouds:
    """Where the electron is over many breathing periods."""
    input:
        stamp=stamp("fig2_orbit_clouds"),
    output:
        data="results/orbit_clouds.h5",
        orbit_clouds=table("results/tables/fig2_orbit_clouds.csv"),
        receipt=receipt("sample_orbit_clouds"),
    log:
        "logs/sample_orbit_clouds.log",
    conda:
        ENVIRONMENT
    params:
        command=command("sample_orbit_clouds"),
        settings=settings("fig2_orbit_clouds"),
    shell:
        RUN


rule sample_early_orbits:
    """The first revolutions, perturbed and exact."""
    input:
        stamp=stamp("fig3_early_orbits"),
    output:
        data="results/early_orbits.h5",
        early_orbits=table("results/tables/fig3_early_orbits.csv"),
        receipt=receipt("sample_early_orbits"),
    log:
        "logs/sample_early_orbits.log",
    conda:
        ENVIRONMENT
    params:
        command=command("sample_early_orbits"),
        settings=settings("fig3_early_orbits"),
    shell:
        RUN
