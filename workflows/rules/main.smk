include: "common.smk"


rule all:
    default_target: True
    localrule: True
    input:
        for_each_study(in_study("report.html")),


rule figures:
    localrule: True
    input:
        for_each_study(in_cache("redrawn/{study}")),


rule ranges:
    localrule: True
    input:
        for_each_study(in_cache("checked/{study}")),


# The results go to the cache beside the marker, by their physics. So they outlast an interruption and a change of name.
rule cfd_short:
    output:
        temp(in_cache("done/{size}/{cases}/{hash}")),
    log:
        in_cache("logs/{size}-{cases}-{hash}.log"),
    wildcard_constraints:
        size="short",
    threads: 1
    resources:
        mem_mb=task_megabytes,
        runtime=RUN.minutes,
    params:
        step=STEP,
        action="cfd-again" if RUN.is_forced else "cfd",
        jobs=task_keys,
        ids=task_ids,
    message:
        "Simulating {params.ids}"
    shell:
        "{params.step:q} {params.action} {output:q} {params.jobs:q} 2> {log:q}"


use rule cfd_short as cfd_batch with:
    wildcard_constraints:
        size="batch",


# The longest jobs start first, so that no core waits for one at the end.
use rule cfd_short as cfd_medium with:
    wildcard_constraints:
        size="medium",
    priority: 1


use rule cfd_short as cfd_long with:
    wildcard_constraints:
        size="long",
    priority: 2


rule tables:
    input:
        sources=RUN.sources,
        simulations=RUN.markers,
    output:
        manifest=in_study("results.json"),
        tables=report(table_files(table_names()), category="{study}", subcategory="tables"),
    log:
        in_cache("logs/{study}.tables.log"),
    wildcard_constraints:
        study=STUDY,
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=STEP,
    shell:
        "{params.step:q} tables {output.manifest:q} 2> {log:q}"


rule fit:
    input:
        RUN.fit_inputs,
    output:
        table_files(kind.table for kind in FIT_TABLES),
    log:
        in_cache("logs/{study}.fit.log"),
    wildcard_constraints:
        study=STUDY,
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=STEP,
    shell:
        "{params.step:q} fit {output:q} 2> {log:q}"


# The tables come with their fields. These two rules let a field, or their folder, be asked for by its path.
rule field:
    input:
        RUN.field_inputs,
    output:
        in_study("fields/{name}.vtu"),
    log:
        in_cache("logs/{study}.{name}.field.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    params:
        step=STEP,
    shell:
        "{params.step:q} field {output:q} 2> {log:q}"


rule fields:
    input:
        RUN.field_inputs,
    output:
        directory(in_study("fields")),
    log:
        in_cache("logs/{study}.fields.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    params:
        step=STEP,
    shell:
        "{params.step:q} fields {output:q} 2> {log:q}"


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
        step=STEP,
    shell:
        "{params.step:q} draw {output.page:q} {threads} 2> {log:q}"


# These two do not depend on the CFD, so they can never start it. Their outputs are temporary, so they always run.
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
        step=STEP,
        folder=RUN.folder,
    shell:
        "{params.step:q} draw {params.folder:q}/report.html {threads} 2> {log:q}"


rule check_ranges:
    output:
        temp(touch(in_cache("checked/{study}"))),
    log:
        in_cache("logs/{study}.ranges.log"),
    wildcard_constraints:
        study=STUDY,
    localrule: True
    params:
        step=STEP,
        plan=RUN.plan,
    shell:
        "{params.step:q} ranges {params.plan:q} 2> {log:q}"
