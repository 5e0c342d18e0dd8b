include: "common.smk"


rule all:
    localrule: True
    input:
        for_each_study(in_study("report.html")),


rule figures:
    localrule: True
    input:
        lambda wildcards: RUN.anew("redrawn"),


rule ranges:
    localrule: True
    input:
        lambda wildcards: RUN.anew("checked"),


# A result is named by its physics and its code. So it outlasts an interruption and a change of name.
rule cfd_short:
    output:
        in_cache("cfd/{task}.json"),
    log:
        in_cache("logs/{task}.log"),
    wildcard_constraints:
        task="short-[0-9a-f]+",
    threads: 1
    resources:
        mem_mb=task_megabytes,
        runtime=task_minutes,
    params:
        python=PYTHON,
        step=STEP,
        task=RUN.task,
    message:
        "Simulating {params.task.ids}"
    shell:
        "{params.python:q} {params.step} cfd {output:q} 2> {log:q}"


# A batch writes each result as it comes. As outputs, Snakemake would delete them all if the batch were stopped.
use rule cfd_short as cfd_batch with:
    output:
        in_cache("batches/{task}.json"),
    wildcard_constraints:
        task="batch-[0-9a-f]+",


# The longest jobs start first, so that no core waits for one at the end.
use rule cfd_short as cfd_medium with:
    wildcard_constraints:
        task="medium-[0-9a-f]+",
    priority: 1


use rule cfd_short as cfd_long with:
    wildcard_constraints:
        task="long-[0-9a-f]+",
    priority: 2


# Only for a study of which another rule writes a file: the study is read after that.
checkpoint read:
    input:
        RUN.awaited,
    output:
        touch(in_cache("read/{study}/{files}")),
    wildcard_constraints:
        study=STUDY,
    localrule: True


# The token's name is the hash of the study's inputs. Making it removes the results of other inputs.
rule plan:
    input:
        request=RUN.request,
        sources=RUN.sources,
        simulations=RUN.simulations,
    output:
        in_cache("plans/{study}/{digest}"),
    log:
        in_cache("logs/{study}.{digest}.plan.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    params:
        python=PYTHON,
        step=STEP,
    shell:
        "{params.python:q} {params.step} plan {output:q} 2> {log:q}"


rule tables:
    input:
        RUN.token,
    output:
        manifest=in_study("results.json"),
        tables=report(table_files(STUDY_TABLES), category="{study}", subcategory="tables"),
    log:
        in_cache("logs/{study}.tables.log"),
    wildcard_constraints:
        study=STUDY,
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        python=PYTHON,
        step=STEP,
        plan=RUN.plan,
    shell:
        "{params.python:q} {params.step} tables {params.plan:q} 2> {log:q}"


rule fit:
    input:
        RUN.manifest_for("fit_scores.csv"),
    output:
        table_files(kind.name for kind in FIT_TABLES),
    log:
        in_cache("logs/{study}.fit.log"),
    wildcard_constraints:
        study=STUDY,
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        python=PYTHON,
        step=STEP,
    shell:
        "{params.python:q} {params.step} fit {output:q} 2> {log:q}"


# The rule `tables` also writes a paper's own tables, and the fields. These three let them be asked for by their path.
rule paper_table:
    input:
        RUN.manifest_for("{name}.csv"),
    output:
        update(in_study("{name}.csv")),
    log:
        in_cache("logs/{study}.{name}.table.log"),
    wildcard_constraints:
        study=STUDY,
        name="|".join(papers.tables()),
    localrule: True
    params:
        python=PYTHON,
        step=STEP,
    shell:
        "{params.python:q} {params.step} paper-table {output:q} 2> {log:q}"


rule field:
    input:
        RUN.manifest_for("fields/{name}.vtu"),
    output:
        in_study("fields/{name}.vtu"),
    log:
        in_cache("logs/{study}.{name}.field.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    params:
        python=PYTHON,
        step=STEP,
        plan=RUN.plan,
    shell:
        "{params.python:q} {params.step} fields {params.plan:q} {output:q} 2> {log:q}"


rule fields:
    input:
        RUN.manifest_for("fields"),
    output:
        directory(in_study("fields")),
    log:
        in_cache("logs/{study}.fields.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    params:
        python=PYTHON,
        step=STEP,
        plan=RUN.plan,
    shell:
        "{params.python:q} {params.step} fields {params.plan:q} 2> {log:q}"


rule draw:
    input:
        RUN.report_inputs,
    output:
        page=in_study("report.html"),
        figures=report(directory(in_study("figures")), patterns=["{name}.png"], category="{study}", subcategory="figures"),
    log:
        in_cache("logs/{study}.draw.log"),
    wildcard_constraints:
        study=STUDY,
    threads: 2
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        python=PYTHON,
        step=STEP,
        folder=study_folder,
    shell:
        "{params.python:q} {params.step} draw {params.folder:q} {threads} 2> {log:q}"


# These two do not depend on the CFD, so they can never start it. They run whenever they are asked for.
rule redraw:
    output:
        temp(touch(in_cache("redrawn/{study}"))),
    log:
        in_cache("logs/{study}.draw.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    threads: 2
    params:
        python=PYTHON,
        step=STEP,
        folder=study_folder,
    shell:
        "{params.python:q} {params.step} draw {params.folder:q} {threads} 2> {log:q}"


rule check_ranges:
    output:
        temp(touch(in_cache("checked/{study}"))),
    log:
        in_cache("logs/{study}.ranges.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    params:
        python=PYTHON,
        step=STEP,
        plan=RUN.plan,
    shell:
        "{params.python:q} {params.step} ranges {params.plan:q} 2> {log:q}"
