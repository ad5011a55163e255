# An overlay for PyMOL, written by {{generator}}. It needs no other file.
# Each member is an object, strong in colour in the equivalent core and pale elsewhere.
# The selection named core holds that core. Other chains, ligands and water are loaded, but hidden.

python
sequoia_text = []
sequoia_core = cmd.get_unused_name("core", 0)
cmd.select(sequoia_core, "none", enable=0)

def sequoia_member(name, strong, pale, compared, core, format):
    name = cmd.get_unused_name(cmd.get_legal_name(name), 0)
    cmd.load_raw("".join(sequoia_text), format, name, zoom=0)
    del sequoia_text[:]

    def atoms(stretches):
        ids = " or ".join("id %d-%d" % ends for ends in stretches)
        return "%%%s and (%s)" % (name, ids or "none")

    cmd.hide("everything", "%" + name)
    cmd.color(pale, "%" + name)
    cmd.color(strong, atoms(core))
    cmd.show("cartoon", atoms(compared))
    if not cmd.count_atoms(atoms(compared) + " and not name CA"):
        cmd.set("cartoon_trace_atoms", 1, name)
    cmd.select(sequoia_core, atoms(core), enable=0, merge=1)
python end

{{members}}
orient visible
/print({{summary}})
