# The Penn Treebank scheme as MASC uses it. docs/training.md explains each key.
root: ROOT
punctuation: [",", ":", ".", "``", "''", "-LRB-", "-RRB-"]
unspoken: [HYPH, NFP]
emphasis: NFP
ignored: ["-NONE-", CODE, REF, SU]
quotes: ["``", "''"]
renamed: {"-LSB-": "-LRB-", "-RSB-": "-RRB-", "-LCB-": "-LRB-", "-RCB-": "-RRB-", PRO$: PRP$}

# Collins's head rules (1999, appendix A), with NML among the nouns. His table has none of the
# labels from NML on. docs/search.md explains the steps.
heads:
  ADJP: [left NNS QP NN NML $ ADVP JJ VBN VBG ADJP JJR NP JJS DT FW RBR RBS SBAR RB]
  ADVP: [right RB RBR RBS FW ADVP TO CD JJR JJ IN NP JJS NN]
  CONJP: [right CC RB IN]
  FRAG: [right]
  INTJ: [left]
  LST: ["right LS :"]
  NAC: [left NN NNS NNP NNPS NML NP NAC EX $ CD QP PRP VBG JJ JJS JJR ADJP FW]
  NP: [right NN|NNP|NNPS|NNS|NX|NML|POS|JJR, left NP, right $|ADJP|PRN CD JJ|JJS|RB|QP]
  PP: [right IN TO VBG VBN RP FW]
  PRN: [left]
  PRT: [right RP]
  QP: [left $ IN NNS NN JJ RB DT CD NCD QP JJR JJS]
  RRC: [right VP NP ADVP ADJP PP]
  S: [left TO IN VP S SBAR ADJP UCP NP]
  SBAR: [left WHNP WHPP WHADVP WHADJP IN DT S SQ SINV SBAR FRAG]
  SBARQ: [left SQ S SINV SBARQ FRAG]
  SINV: [left VBZ VBD VBP VB MD VP S SINV ADJP NP]
  SQ: [left VBZ VBD VBP VB MD VP SQ]
  UCP: [right]
  VP: [left TO VBD VBN MD VBZ VB VBG VBP VP ADJP NN NNS NP]
  WHADJP: [left CC WRB JJ ADJP]
  WHADVP: [right CC WRB]
  WHNP: [left WDT WP WP$ WHADJP WHPP WHNP]
  WHPP: [right IN TO FW]
  NML: [right NN|NNP|NNPS|NNS|NX|NML|POS|JJR, left NP, right $|ADJP|PRN CD JJ|JJS|RB|QP]
  NX: [right NN|NNP|NNPS|NNS|NX|NML|POS|JJR, left NP, right $|ADJP|PRN CD JJ|JJS|RB|QP]
  EQUA: [left SYM EQUA]
  X: [right]
  # The root, EDITED and any other label.
  "*": [left S|SQ|SINV|SBARQ VP SBAR FRAG NP]

guide_tags: [IN, TO, CC, DT, RB, RP, MD, PRP, WP, WRB, WDT, UH, JJR, JJ, NN, NNS, VB, VBD, VBG, VBN, VBP, VBZ, ":", "."]
guide_count: 120

guide_phrases:
  VP:
    finite: [VBD, VBP, VBZ, MD, VP.finite]
    to: [TO, VP.to]
    ing: [VBG, VP.ing]
    en: [VBN, VP.en]
    base: [VB, VP.base]
  S:
    finite: [VP.finite, S.finite]
    to: [VP.to, S.to]
    ing: [VP.ing, S.ing]
    en: [VP.en]
    base: [VP.base, S.base]
  SBAR:
    wh: [WHNP, WHPP]
    when: [WHADVP]
    that: [IN/that]
    sub: [IN]
  PP:
    of: [IN/of]
    to: [IN/to, TO]
    by: [IN/by]
    than: [IN/than]
  NP:
    pronoun: [PRP, EX]
    complex: [NP]
    possessive: [POS]

history_count: 100
mothers: true
depth: true
