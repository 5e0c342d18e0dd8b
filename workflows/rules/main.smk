include: "common.smk"


wildcard_constraints:
    study="[^/.][^/]*",
    key="[0-9a-f]+",


localrules:
    all,
    figures,
    ranges,
    redraw,
    check_ranges,


rule all:
    default_target: True
    input:
        expand("results/{study}/report.html", study=STUDIES),


rule figures:
    input:
        expand("results/.cache/redrawn/{study}", study=STUDIES),


rule ranges:
    input:
        expand("results/.cache/checked/{study}", study=STUDIES),


rule cfd_short:
    input:
        ancient("results/.cache/jobs/{size}-{key}.json"),
    output:
        "results/.cache/cfd/{size}-{key}.json",
    log:
        "results/.cache/logs/{size}-{key}.log",
    wildcard_constraints:
        size="short",
    conda:
        "environment.yml"
    threads: 1
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    params:
        step=STEP,
    shell:
        "{params.step:q} cfd {input:q} 2> {log:q}"


# The longest jobs start first, so that no core waits for one at the end.
use rule cfd_short as cfd_medium with:
    wildcard_constraints:
        size="medium",
    priority: 1


use rule cfd_short as cfd_long with:
    wildcard_constraints:
        size="long",
    priority: 2


rule cfd_batch:
    input:
        batch_jobs,
    output:
        temp(touch("results/.cache/batches/{batch}")),
    log:
        "results/.cache/logs/batch-{batch}.log",
    conda:
        "environment.yml"
    threads: 1
    resources:
        mem_mb=memory_mb,
        runtime=minutes,
    params:
        step=STEP,
    shell:
        "{params.step:q} cfd {input:q} 2> {log:q}"


rule tables:
    input:
        plan="results/.cache/plans/{study}.pickle",
        results=study_results,
    output:
        manifest="results/{study}/results.json",
        tables=report(expand("results/{{study}}/{table}.csv", table=ALWAYS_WRITTEN), category="{study}", subcategory="tables"),
    log:
        "results/.cache/logs/{study}.tables.log",
    conda:
        "environment.yml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=STEP,
    shell:
        "{params.step:q} tables {input.plan:q} {output.manifest:q} 2> {log:q}"


rule fit:
    input:
        "results/{study}/results.json",
    output:
        expand("results/{{study}}/{table}.csv", table=FIT_TABLES),
    log:
        "results/.cache/logs/{study}.fit.log",
    conda:
        "environment.yml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=STEP,
    shell:
        "{params.step:q} fit {input:q} 2> {log:q}"


rule draw:
    input:
        fit=fit_tables,
        manifest="results/{study}/results.json",
        tables=expand("results/{{study}}/{table}.csv", table=ALWAYS_WRITTEN),
        code="results/.cache/drawing-code.txt",
    output:
        page="results/{study}/report.html",
        figures=report(
            directory("results/{study}/figures"), patterns=["{name}.png"], category="{study}", subcategory="figures"
        ),
    log:
        "results/.cache/logs/{study}.draw.log",
    conda:
        "environment.yml"
    threads: 2
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=STEP,
    shell:
        "{params.step:q} draw {input.manifest:q} {threads} 2> {log:q}"


# These two do not depend on the CFD, so they can never start it. Their outputs are temporary, so they always run.
rule redraw:
    output:
        temp(touch("results/.cache/redrawn/{study}")),
    log:
        "results/.cache/logs/{study}.draw.log",
    conda:
        "environment.yml"
    threads: 2
    params:
        step=STEP,
    shell:
        "{params.step:q} draw results/{wildcards.study:q}/results.json {threads} 2> {log:q}"


rule check_ranges:
    input:
        "results/.cache/plans/{study}.pickle",
    output:
        temp(touch("results/.cache/checked/{study}")),
    log:
        "results/.cache/logs/{study}.ranges.log",
    conda:
        "environment.yml"
    params:
        step=STEP,
    shell:
        "{params.step:q} ranges {input:q} results/{wildcards.study:q} 2> {log:q}"


onsuccess:
    conclude()
