rule compute_classical_rates:
    """Larmor rates for each Delta n, averaged over the phase."""
    input:
        stamp=stamp("rates"),
    output:
        data="results/classical_rates.h5",
        receipt=receipt("compute_classical_rates"),
    log:
        "logs/compute_classical_rates.log",
    conda:
        ENVIRONMENT
    params:
        command=command("compute_classical_rates"),
        settings=settings("rates"),
    shell:
        RUN


rule compute_quantum_rates:
    """Einstein coefficients for each Delta n."""
    input:
        stamp=stamp("rates"),
    output:
        data="results/quantum_rates.h5",
        receipt=receipt("compute_quantum_rates"),
    log:
        "logs/compute_quantum_rates.log",
    conda:
        ENVIRONMENT
    params:
        command=command("compute_quantum_rates"),
        settings=settings("rates"),
    shell:
        RUN


rule select_rates:
    """The states of figure 4 or 6."""
    input:
        quantum=rules.compute_quantum_rates.output.data,
        classical=rules.compute_classical_rates.output.data,
        stamp=stamp("{figure}"),
    output:
        table=table("results/tables/{figure}.csv"),
        receipt=receipt("select_{figure}"),
    log:
        "logs/select_{figure}.log",
    wildcard_constraints:
        figure="fig4_rates_m0|fig6_rates_m1",
    conda:
        ENVIRONMENT
    params:
        command=command("select_rates"),
        settings=settings("{figure}"),
    shell:
        RUN
