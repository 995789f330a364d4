rule audit_claims:
    """Test the paper's claims, always at n=20."""
    input:
        software=SOFTWARE,
    output:
        audit="results/audit.json",
        receipt=receipt("audit_claims"),
    log:
        "logs/audit_claims.log",
    conda:
        "../../environment.yml"
    script:
        "../../scripts/audit_claims.py"


rule render_audit:
    """The verdicts and the figures on one page."""
    input:
        audit=rules.audit_claims.output.audit,
        figures=expand(rules.render_figure.output.png, figure=PAPER_FIGURES),
        software=SOFTWARE,
    output:
        page=reported("results/audit.html", "audit", "Audit"),
        receipt=receipt("render_audit"),
    log:
        "logs/render_audit.log",
    conda:
        "../../environment.yml"
    params:
        n=CONFIG.principal_n,
        settings=departures_from_the_paper(CONFIG),
        shows=digest([params_of(rules.render_figure, figure=name) for name in PAPER_FIGURES]),
    script:
        "../../scripts/render_audit.py"
