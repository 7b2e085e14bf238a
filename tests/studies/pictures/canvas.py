"""What the manual's own pictures share."""

from matplotlib.figure import Figure

from pages import DOCS

BLUE, ORANGE, GREEN, PALE = "#1f5fa8", "#d9822b", "#4a9a5b", "#a9c0dc"


def panels(rows, columns, size, **options):
    return Figure(figsize=size, layout="constrained").subplots(rows, columns, **options)


def save(ax, name):
    ax.figure.savefig(DOCS / f"figures/{name}.png", dpi=90)


def curves(name, x_label, y_label, lines, log=False):
    """`lines` has the abscissas and the values under each label."""
    ax = panels(1, 1, (7, 2.4))
    for (label, points), colour in zip(lines.items(), (BLUE, ORANGE, GREEN), strict=False):
        (ax.loglog if log else ax.plot)(*points, color=colour, linewidth=0.9, label=label)
    ax.set(xlabel=x_label, ylabel=y_label)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    save(ax, name)
