# Every setting, with its default. Copy the lines you want to change into a file of your own and
# name it with --config FILE, or Parser(config=FILE). A flag or keyword overrides the file.

# A shipped grammar (`april-stream grammars` lists them), or the path of one that you trained.
grammar: english
# How many moves the window makes for each word: fast, normal or thorough.
effort: normal
# The same input, grammar, settings and seed give the same output.
seed: 0
# Add function tags to the labels: NP-SBJ, PP-TMP.
functions: false
# Add empty elements and their indices, in Penn style. This turns on `functions` too.
traces: false
# Add lemmas, features and Universal Dependencies, in jsonl and in Python.
dependencies: false
# Also give up to this many other trees for each sentence, in jsonl and in Python. At most 100.
alternatives: 0

# --- Text

# The field that holds the text of each JSON Lines, CSV or TSV record.
field: null
# More words that keep their full stop, such as [Abt., Kap.]. Case does not matter.
abbreviations: []
# End a sentence at every line break.
line_ends_sentence: false
# End a sentence at every blank line, and not only at those after a full stop, ? or !.
blank_line_ends_sentence: false
# In LOB texts, take the sentence boundaries from the ^ marks.
trust_lob_marks: false
# Leave out Project Gutenberg's header and licence. Offsets stay as they were.
skip_boilerplate: false

# --- Speech

# Give a recogniser's bare words a written form, with punctuation and capitals.
punctuate: false
# Also leave filled pauses and repairs out of it. This turns on `punctuate` too.
clean: false
# Read in short steps and freeze early, so that trees follow speech closely. Costs more time a word.
live: false
# Parse a word once it has stood unchanged in this many of a recogniser's partial results in a row,
# without waiting for the final result, which then cannot change it. Choose about a second's worth:
# 4 for four results a second. null waits for final results.
stable_partials: null
# The neural grammars weigh the pause before each word for themselves. Setting either of these puts
# a rule in place of that: a silence of at least pause_seconds (else 0.5) adds pause_weight (else
# 2.0) to the log-odds of a boundary. Other grammars always use the rule.
pause_seconds: null
pause_weight: null
# What the end of a recogniser's segment, cue or utterance adds to those log-odds. null is 1.0, or
# 5.0 where no times show the silence that follows.
segment_weight: null
# Empty the window when no input has come for this many seconds. null waits for ever.
idle_seconds: null
# A context-free grammar for lattices of a command language. null uses the statistical grammar.
lattice_rules: null
# The most steps spent on one lattice before its own best path is taken.
lattice_steps: 200000

# --- Subtitles and chunks

# The most characters in a line of a subtitle, lines in a cue, and seconds that a cue is shown.
line_length: 42
cue_lines: 2
cue_seconds: 7.0
# The most words in a chunk.
chunk_words: 12

# --- Annealing. null takes the value tuned for the grammar, the effort and the preset.

# window, or an annealer from the papers: 1988, 1986 or 1986-dynamic.
preset: window
# Attempted moves for each word.
moves_per_word: null
# The mean loss, in nats, that is accepted at the newest word.
temperature: null
# The weight of the transition networks in a tree's value.
network_weight: null
