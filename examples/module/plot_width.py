"""Draw U against the gap's width, from one of panebench's tables."""

import pandas as pd
from matplotlib.figure import Figure

job = globals()["snakemake"]
lines = pd.read_csv(job.input[0]).query("model in ('iso15099', 'en673')")
figure = Figure(layout="constrained")
axes = figure.subplots()
for model, line in lines.groupby("model"):
    axes.plot(line.value, line.u_value, "o-", label=model)
axes.set(xlabel="Gap, mm", ylabel="U, W/(m² K)")
axes.legend()
figure.savefig(job.output[0])
