usage:
  mandatory-flags:
    desc: None are needed.
    flags: ""
  software-stack-deployment:
    conda: true
    singularity: false
    singularity+conda: false
  report: true
