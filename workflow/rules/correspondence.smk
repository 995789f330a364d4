rule weigh_angular_momenta:
    """Quantum and classical weights of each l."""
    input:
        stamp=stamp("fig1_l_weights"),
    output:
        data="results/l_weights.h5",
        l_weights=table("results/tables/fig1_l_weights.csv"),
        receipt=receipt("weigh_angular_momenta"),
    log:
        "logs/weigh_angular_momenta.log",
    conda:
        ENVIRONMENT
    params:
        command=command("weigh_angular_momenta"),
        settings=settings("fig1_l_weights"),
    shell:
        RUN


rule resolve_eccentricities:
    """The decay rate, spread over eccentricity."""
    input:
        stamp=stamp("fig7_eccentricity"),
    output:
        data="results/eccentricity.h5",
        rate_densities=table("results/tables/fig7_eccentricity.csv"),
        receipt=receipt("resolve_eccentricities"),
    log:
        "logs/resolve_eccentricities.log",
    conda:
        ENVIRONMENT
    params:
        command=command("resolve_eccentricities"),
        settings=settings("fig7_eccentricity"),
    shell:
        RUN


rule sample_oscillators:
    """The parabolic oscillators' densities."""
    input:
        stamp=stamp("fig8_oscillators"),
    output:
        data="results/oscillators.h5",
        densities=table("results/tables/fig8_oscillators.csv"),
        receipt=receipt("sample_oscillators"),
    log:
        "logs/sample_oscillators.log",
    conda:
        ENVIRONMENT
    params:
        command=command("sample_oscillators"),
        settings=settings("fig8_oscillators"),
    shell:
        RUN
