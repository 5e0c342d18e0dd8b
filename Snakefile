from workflows.run.launch import conclude, hold_lock


include: "workflows/rules/main.smk"


# An included file cannot set the default target.
rule default:
    default_target: True
    localrule: True
    input:
        for_each_study(in_study("report.html")),


onstart:
    hold_lock(RUN.layout)


onsuccess:
    conclude(RUN.layout, RUN.planned())
