//! Every classic command, declared once. The sugar, HELP, completion and the reference read this.

/// What an argument is, which decides how it is passed and completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Register,
    /// A register, or MATRIX.
    Target,
    /// A variable, a register or MATRIX.
    Name,
    File,
    Number,
    /// A number, a switch or a register.
    Value,
    Topic,
    Word,
    /// The rest of the line, untouched.
    Rest,
    /// Any number of words, passed as one array.
    Words,
}

pub(crate) struct Command {
    /// One word, or two where the second chooses a variant.
    pub(crate) name: &'static str,
    pub(crate) synonyms: &'static [&'static str],
    /// The Rhai function that the line calls.
    pub(crate) function: &'static str,
    pub(crate) usage: &'static str,
    pub(crate) roles: &'static [Role],
    pub(crate) required: usize,
    pub(crate) help: &'static str,
    /// Lines that run in `scripts/data`.
    pub(crate) example: &'static str,
}

const PLAIN: Command = Command {
    name: "",
    synonyms: &[],
    function: "",
    usage: "",
    roles: &[],
    required: 0,
    help: "",
    example: "",
};

macro_rules! with_sequences {
    ($lines:literal) => {
        concat!("read seq1 test1.seq\nread seq2 test2.seq\n", $lines)
    };
}

macro_rules! with_structures {
    ($lines:literal) => {
        concat!("read struct1 trypsin.pdb\nread struct2 elastase.pdb\n", $lines)
    };
}

pub(crate) const COMMANDS: &[Command] = &[
    Command {
        name: "ALIGN",
        function: "align",
        help: "Aligns SEQ1 with SEQ2 into ALIGN, keeping both intact. The matrix, GPEN, EPEN and \
               SUBOPTIMAL apply.",
        example: with_sequences!("align\nprint align"),
        ..PLAIN
    },
    Command {
        name: "ALIGN ALL",
        function: "align_all",
        help: "Aligns the unaligned sequences of SEQ1 into ALIGN, in their order. Each column gets \
               a confidence.",
        example: "read seq1 proteases.fa\nalign all\nprint align",
        ..PLAIN
    },
    Command {
        name: "COMMENT",
        synonyms: &["REM", "#", "[", "{", "/"],
        usage: "TEXT",
        roles: &[Role::Rest],
        help: "Does nothing. Inside brackets, `[`, `{` and `/` keep their meaning in Rhai.",
        example: "comment the most similar pair goes first",
        ..PLAIN
    },
    Command {
        name: "CONSENSUS",
        function: "consensus",
        usage: "[SIGMA]",
        roles: &[Role::Number],
        help: "Puts the weighted consensus of ALIGN in SEQ2. A column whose best residue stands \
               less than SIGMA (1.2) standard deviations above the rest gives X.",
        example: with_sequences!("align\nconsensus 1.5"),
        ..PLAIN
    },
    Command {
        name: "EQUIVALENCE",
        function: "equivalence",
        help: "Puts the structurally equivalent pairs of ALIGN in upper case and all else in lower \
               case. DCUTOFF, ACUTOFF, USEANGLE and RUNLENGTH apply.",
        example: with_structures!("overlay auto\nset dcutoff 2\nequivalence"),
        ..PLAIN
    },
    Command {
        name: "HELP",
        synonyms: &["?", "MAN"],
        function: "help",
        usage: "[TOPIC]",
        roles: &[Role::Topic, Role::Topic],
        help: "Explains a command, register, variable, function or type, or lists them all.",
        example: "help overlay",
        ..PLAIN
    },
    Command {
        name: "MERGE",
        function: "merge",
        help: "Aligns SEQ1 with SEQ2 into ALIGN, keeping both intact. More accurate than ALIGN, \
               with nothing to tune. Each column gets a confidence.",
        example: with_sequences!("merge\nprint align"),
        ..PLAIN
    },
    Command {
        name: "OPTIMIZE",
        function: "optimize",
        help: "Takes each row of ALIGN out in turn, in random order, and aligns it again with the \
               others.",
        example: "read seq1 proteases.fa\nalign all\noptimize",
        ..PLAIN
    },
    Command {
        name: "OVERLAY",
        function: "overlay",
        help: "Superposes STRUCT2 on STRUCT1 from the pairs in ALIGN, refits until the \
               equivalences settle, and aligns by structure. Fills OVERLAY and ALIGN.",
        example: with_structures!("set dcutoff 8\noverlay\nset dcutoff 4\noverlay"),
        ..PLAIN
    },
    Command {
        name: "OVERLAY AUTO",
        function: "auto_overlay",
        help: "Finds the best superposition of STRUCT2 on STRUCT1, with no starting alignment and \
               nothing to tune. Fills OVERLAY and ALIGN.",
        example: with_structures!("overlay auto\nprint align"),
        ..PLAIN
    },
    Command {
        name: "PRINT",
        function: "show",
        usage: "REGISTER [FILE]",
        roles: &[Role::Register, Role::File],
        required: 1,
        help: "Shows sequences in blocks of PRETTY_LENGTH columns, or a structure as PDB. READ \
               cannot read the blocks: use WRITE to keep an alignment.",
        example: with_sequences!("align\nprint align test.pretty"),
        ..PLAIN
    },
    Command {
        name: "PRINT ID",
        function: "print_id",
        usage: "[REGISTER] [FILE]",
        roles: &[Role::Register, Role::File],
        help: "Shows the percent identity of each pair of rows, of ALIGN by default.",
        example: with_sequences!("align\nprint id align"),
        ..PLAIN
    },
    Command {
        name: "PRINT MATRIX",
        function: "print_matrix",
        usage: "[FILE]",
        roles: &[Role::File],
        help: "Shows the comparison matrix, in a layout that READ MATRIX reads.",
        example: "print matrix",
        ..PLAIN
    },
    Command {
        name: "PRINT STRUCTSTATS",
        function: "print_structstats",
        usage: "[FILE]",
        roles: &[Role::File],
        help: "Lists the distance and the angle of each aligned pair of residues.",
        example: with_structures!("overlay auto\nprint structstats"),
        ..PLAIN
    },
    Command {
        name: "QUIT",
        synonyms: &["BYE", "END", "EXIT", "HALT", "KILL", "Q", "STOP"],
        function: "quit",
        usage: "[STATUS]",
        roles: &[Role::Number],
        help: "Ends the program, from a nested file too.",
        example: "quit",
        ..PLAIN
    },
    Command {
        name: "RANDOM",
        function: "random",
        usage: "[SHUFFLES]",
        roles: &[Role::Number],
        help: "Scores SEQ1 against shuffles (10) of SEQ2's columns, to judge whether their \
               alignment is better than chance. The same RANDOM_SEED gives the same shuffles.",
        example: with_sequences!("random 200"),
        ..PLAIN
    },
    Command {
        name: "READ",
        function: "read",
        usage: "REGISTER|MATRIX FILE [SELECTION]",
        roles: &[Role::Target, Role::File, Role::Word],
        required: 2,
        help: "Fills a register or the matrix from a file, whatever its format. A selection such \
               as B, A:10-200 or model=3 chooses from a structure. The built-in matrices are \
               blosum45, blosum62, blosum80, pam250, gonnet and sequoia62.",
        example: "read struct1 trypsin.pdb A:16-120\nread matrix pam250",
        ..PLAIN
    },
    Command {
        name: "REPORT",
        function: "report",
        usage: "FILE [FORMAT]",
        roles: &[Role::File, Role::Word],
        required: 1,
        help: "Shows the overlay, or else ALIGN, as a page (.html), a figure (.svg), or a script \
               for PyMOL (.pml) or ChimeraX (.cxc).",
        example: with_structures!("overlay auto\nreport overlay.html"),
        ..PLAIN
    },
    Command {
        name: "RUN",
        synonyms: &["@"],
        function: "run",
        usage: "FILE [ARGUMENT...]",
        roles: &[Role::File, Role::Words],
        required: 1,
        help: "Runs a command file or a .rhai script, and stops at its first error. Files nest to \
               a depth of 64.",
        example: "run test.inp",
    },
    Command {
        name: "SALIGN",
        function: "salign",
        help: "Aligns STRUCT1 with STRUCT2 into ALIGN by where their residues lie, as last \
               superposed.",
        example: with_structures!("superpose\nset dcutoff 10\nsalign"),
        ..PLAIN
    },
    Command {
        name: "SET",
        synonyms: &["LET"],
        function: "set",
        usage: "[NAME [VALUE]]",
        roles: &[Role::Name, Role::Value],
        help: "Sets a variable, or copies one register into another. With only a name it shows \
               that; alone it lists the variables.",
        example: with_sequences!("set gpen 5\nalign\nset seq1 align"),
        ..PLAIN
    },
    Command {
        name: "SPLIT",
        function: "split",
        usage: "[ROW]",
        roles: &[Role::Number],
        help: "Puts one row of ALIGN (the first), without gaps, in SEQ1, and the others in SEQ2. \
               Rows count from 1.",
        example: with_sequences!("align\nsplit 2"),
        ..PLAIN
    },
    Command {
        name: "STABULATE",
        function: "stabulate",
        help: "Reports the mean and deviation of SALIGN's score table. SALIGN makes its own, so \
               this is never needed first.",
        example: with_structures!("superpose\nstabulate"),
        ..PLAIN
    },
    Command {
        name: "SUPERPOSE",
        function: "superpose",
        help: "Fits STRUCT2 on STRUCT1 by least squares over the upper-case pairs of ALIGN, and \
               fills OVERLAY. Runs ALIGN first if ALIGN does not hold these structures.",
        example: with_structures!("superpose\nwrite overlay both.pdb"),
        ..PLAIN
    },
    Command {
        name: "SYSTEM",
        synonyms: &["!"],
        function: "system",
        usage: "COMMAND",
        roles: &[Role::Rest],
        required: 1,
        help: "Hands the rest of the line to the operating system's shell, ${...} included.",
        example: "system echo done",
    },
    Command {
        name: "TABULATE",
        function: "tabulate",
        help: "Reports the mean and deviation of ALIGN's score table. ALIGN makes its own, so this \
               is never needed first.",
        example: with_sequences!("tabulate"),
        ..PLAIN
    },
    Command {
        name: "WEIGHT",
        function: "weight",
        usage: "[REGISTER [ROW WEIGHT]]",
        roles: &[Role::Register, Role::Number, Role::Number],
        help: "Weights the rows of SEQ1, SEQ2 and ALIGN, or of one of them, so that near copies \
               count less. With a row, counted from 1, it sets that row's weight.",
        example: with_sequences!("align\nweight\nweight align 2 3.0"),
        ..PLAIN
    },
    Command {
        name: "WRITE",
        function: "write",
        usage: "[REGISTER] [FILE [FORMAT]]",
        roles: &[Role::Target, Role::File, Role::Word],
        help: "Writes a register, ALIGN by default, to a file or the screen. The file's extension \
               chooses the format, unless one is named.",
        example: with_sequences!("align\nwrite align test.fa\nwrite align test.txt clustal"),
        ..PLAIN
    },
];

impl Command {
    /// The command that starts with this word or synonym, in any case.
    pub(crate) fn named(word: &str) -> Option<&'static Self> {
        COMMANDS.iter().find(|command| command.spellings().any(|s| s.eq_ignore_ascii_case(word)))
    }

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &'static str> {
        [self.name].into_iter().chain(self.synonyms.iter().copied())
    }

    /// The two-word commands that start with this one, each with its second word.
    pub(crate) fn variants(&self) -> impl Iterator<Item = (&'static str, &'static Self)> {
        let name = self.name;
        COMMANDS.iter().filter_map(move |other| {
            Some((other.name.strip_prefix(name)?.strip_prefix(' ')?, other))
        })
    }

    pub(crate) fn variant(&self, word: &str) -> Option<&'static Self> {
        self.variants().find(|(second, _)| second.eq_ignore_ascii_case(word)).map(|(_, it)| it)
    }

    pub(crate) fn synopsis(&self) -> String {
        format!("{} {}", self.name, self.usage).trim_end().to_owned()
    }

    pub(crate) fn role(&self, index: usize) -> Option<Role> {
        self.roles.get(index).or(self.roles.last().filter(|&&last| last == Role::Words)).copied()
    }
}
