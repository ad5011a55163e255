# An overlay for PyMOL, written by {{generator}}. It needs no other file.
# Each member is an object, strong in colour in the equivalent core and pale elsewhere, or else
# coloured by its matched chains, rigid bodies or sides of a cut. The selection named core holds
# the core. Bound ligands are sticks. Other chains and water are loaded, but hidden.

python
sequoia_text = []
sequoia_core = cmd.get_unused_name("core", 0)
cmd.select(sequoia_core, "none", enable=0)

def sequoia_member(name, pale, paints, compared, core, secondary, format, shown):
    name = cmd.get_unused_name(cmd.get_legal_name(name), 0)
    cmd.load_raw("".join(sequoia_text), format, name, zoom=0)
    del sequoia_text[:]

    def atoms(stretches):
        ids = " or ".join("id %d-%d" % ends for ends in stretches)
        return "%%%s and (%s)" % (name, ids or "none")

    cmd.hide("everything", "%" + name)
    cmd.color(pale, "%" + name)
    for colour, stretches in paints:
        cmd.color(colour, atoms(stretches))
    cmd.show("cartoon", atoms(compared))
    if not cmd.count_atoms(atoms(compared) + " and not name CA+C3*"):
        cmd.set("cartoon_trace_atoms", 1, name)
        cmd.cartoon("automatic", "%" + name)
        for kind, stretches in zip("HS", secondary):
            cmd.alter(atoms(stretches), "ss = kind", space=dict(kind=kind))
    bound = "byres ((%%%s and not polymer and not solvent) within 4.5 of (%s))" % (name, atoms(compared))
    cmd.show("sticks", bound)
    cmd.show("nb_spheres", bound)
    cmd.color("atomic", "(%s) and not elem C" % bound)
    cmd.select(sequoia_core, atoms(core), enable=0, merge=1)
    if not shown:
        cmd.disable(name)
python end

{{members}}
orient visible
zoom visible, complete=1
/print({{summary}})
