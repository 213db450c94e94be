"""Our own readings, by which a hull's frames and stringers become the rule's beams."""

from analytic.rules import derived

REAL_SUPPORTS = derived(
    "hull-supports",
    "supports of a hull's frames and stringers",
    "Bulkheads, open edges, corners of 30° or more, and members twice as deep or with no profile",
    "A strake, a low step or a deck opening holds none. One is fixed only where it runs on at over "
    "half its depth, or meets a rigid one",
)
SPACING = derived(
    "hull-span-spacing",
    "spacing of a hull's frame or stringer",
    "Half the girth to the next support on each side, at the widest of 0.3, 0.5 and 0.7 of a span",
    "Under a tapering load, the width at 0.7 gives a fixed beam's end shear, and over its moment",
)
CAMBER = derived(
    "hull-span-camber",
    "camber of a hull's frame or stringer",
    "The rise of the arc that bends as it does; kinks earn nothing, and hollows count against it",
    "The curvature factor is for a fair arc",
)
PRESSURE = derived(
    "hull-span-pressure",
    "pressure on a hull's frame or stringer",
    "The mean over the plating that a span carries, and no less than the mean over its whole run",
    "The closed form puts one pressure on a beam from one support to the next",
)
