rule audit_claims:
    """Test the paper's claims, always at n=20."""
    input:
        stamp=stamp("audit"),
    output:
        audit="results/audit.json",
        receipt=receipt("audit_claims"),
    log:
        "logs/audit_claims.log",
    conda:
        ENVIRONMENT
    params:
        command=command("audit_claims"),
        settings=settings("audit"),
    shell:
        RUN


rule render_audit:
    """The verdicts and the figures on one page."""
    input:
        audit=rules.audit_claims.output.audit,
        figures=expand(rules.render_figure.output.png, figure=PAPER_FIGURES),
        stamp=stamp("audit_page"),
    output:
        page=report("results/audit.html", caption="../report/audit.rst", category="Audit"),
        receipt=receipt("render_audit"),
    log:
        "logs/render_audit.log",
    conda:
        ENVIRONMENT
    params:
        command=command("render_audit"),
        settings=settings("audit_page"),
    shell:
        RUN
