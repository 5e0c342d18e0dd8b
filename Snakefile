include: "workflows/rules/main.smk"
