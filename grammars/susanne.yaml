# SUSANNE, reduced to a surface scheme like that of APRIL's LOB treebank. See docs/april.md.
root: S
function_mark: ":"
split_all_hyphens: true
punctuation: [".", ",", ";", ":", "?", "!", "(", ")", "*'", "**'", "*-", "..."]
unspoken: ["-"]
emphasis: "*"
# SUSANNE puts these after a closing quote, where most printers put them before it.
inside_quotes: [".", ",", "?", "!"]
quotes: ["*'", "**'"]

# SUSANNE's word tags as LOB's. A rule is a wildcard pattern for the tag, then perhaps one for the
# word and one for the lemma. The first rule that matches counts.
tag_rules: {
  APPG*: PP$, AT: ATI, ATn: ATI, AT1*: AT, BTO: TO, CC*: CC, "CS[nr]": WRB, CS*: CS,
  DAz: ABL, DA*: AP, DB2: ABX, DB*: ABN, "DD1[en]": DTX, "DD1[bt]": AP, DD1*: DT, DD2: AP,
  DD2*: DTS, DDQG*: WP$, DDQr: WDTR, DDQ*: WDT, DD*: DTI, EX: EX,
  "F[AB]": AFX, FO*: "&FO", FW*: "&FW", GG: $, I*: IN,
  JBo: AP, JBy: AP, "J[BJ]R": JJR, "J[BJ]T": JJT, JB: JJB, "J* * [A-Z]*": JNP, J*: JJ,
  "LE [Bb]oth": ABX, "LE[en]": DTX, LE: RB,
  MC1*: CD1, "MC2 [Oo]nes": CD1S, MC2*: CDS, "M[CF]*": CD, MDt: AP, MD*: OD, ND1: NR,
  "NNL2 [A-Z]*": NPLS, "NNL* [A-Z]*": NPL, NNO*: CD, NNSS: NPTS, "NNS2 [A-Z]*": NPTS,
  "NNS* [A-Z]*": NPT, NNU2: NNUS, NNU*: NNU,
  "NN2 * [A-Z]*": NNPS, "NN*2": NNS, NNmm: NNS, "NN[1cnu]* * [A-Z]*": NNP, NN*: NN,
  NPD1: NR, NPD2: NRS, NP2*: NPS, NP*: NP,
  PNQO*: WPO, PNQSr: WPR, PNQ*: WP, PN*: PN, PPG*: PP$$, PPH1: PP3, PPHO1*: PP3O, PPHO2: PP3OS,
  PPHS1*: PP3A, PPHS2: PP3AS, PPIO1: PP1O, PPIO2: PP1OS, PPIS1: PP1A, PPIS2: PP1AS,
  PPX1*: PPL, PPX2*: PPLS, PPY: PP2,
  RGA*: QLP, "R[GR]Q*": WRB, RG*: QL, RLh: RN, RP*: RP, RRR: RBR, RRT: RBT, "RT[no]": RN, RTt: NR,
  R*: RB, TO: TO, UH: UH,
  VB0: BE, VBDR: BED, VBDZ: BEDZ, VBG: BEG, VBM: BEM, VBN: BEN, VBR: BER, VBZ: BEZ,
  VD0: DO, VDD: DOD, VDZ: DOZ, VH0: HV, VHD: HVD, VHG: HVG, VHN: HVN, VHZ: HVZ, VM*: MD,
  VV0*: VB, VVD*: VBD, "V[VD]G*": VBG, "V[VD]N*": VBN, VVZ*: VBZ, XX: XNOT, ZZ*: ZZ,
  YC: ",", YD: "*-", YE: "...", YF: ".", YH: "-", YIL: "*'", YIR: "**'", YN: ":",
  YPL: "(", YPR: ")", YQ: "?", YS: ";", YX: "!",
}

# SUSANNE's form tags as printed labels. + marks a later conjunct with a conjunction, - one without,
# @ an apposition, & a co-ordination of single words, and = an idiom. An empty label drops the node.
label_rules: {
  # Words
  "I[A-Z]*=": IN=, "C[CS]*=": CS=, BTO=: CS=, "R[A-Z]*=": RB=, LE=: RB=, "D[A-Z]*=": DT=,
  "N[A-Z]*=": NN=, "P[A-Z]*=": PN=, "*=": RB=,
  "NP*&": NP&, NP*+: NP+, NP*-: NP-,
  "[NFP][A-Z]*&": NN&, "[NFP][A-Z]*+": NN+, "[NFP][A-Z]*-": NN-,
  "J[A-Z]*&": JJ&, "J[A-Z]*+": JJ+, "J[A-Z]*-": JJ-,
  "V[A-Z]*&": VB&, "V[A-Z]*+": VB+, "V[A-Z]*-": VB-,
  "M[A-Z]*&": CD&, "M[A-Z]*+": CD+, "M[A-Z]*-": CD-,
  "?[A-Z]*&": RB&, "?[A-Z]*[+-]": RB+, "?[A-Z]*": "",
  # Clauses
  Ss*: Ss, S*+: S+, S*-: S-, S*@: S@, S*: S,
  Fa*+: Fa+, Fa*-: Fa-, Fa*: Fa, Fn*+: Fn+, Fn*-: Fn-, Fn*: Fn, Fr*+: Fr+, Fr*-: Fr-, Fr*: Fr,
  Ff*: Ff, Fc*: Fc,
  Tg*+: Tg+, Tg*-: Tg-, Tg*: Tg, Tn*+: Tn+, Tn*-: Tn-, Tn*: Tn, Ti*+: Ti+, Ti*-: Ti-, Ti*: Ti,
  Tf*: Tf, Tb*: Tb, Tq*: Tq, W*: W, A*: A, Z*: Z, L*: L,
  Ot*: Ot, Q*: Q, Iq*: Iq, Iu*: Iu, I*: I,
  # Phrases
  N*+: N+, N*-: N-, N*@: N@, N*: N, P*+: P+, P*-: P-, P*: P, J*+: J+, J*-: J-, J*: J,
  M*+: M+, M*: M, R*+: R+, R*: R, V*: V, D*: D, G*: G,
}

# The first pattern that fits a label counts. docs/search.md explains the steps.
heads:
  "[A-Z][A-Z][&=+-]": [left NN*|NP*|JJ*|VB*|CD*|RB*|IN]
  "N*": [right NN*|NP|NPS|NPL*|NPT*|NP&|NR|NRS|PN*|PP1*|PP2|PP3*|PPL*|WP*|EX CD*|AP|DT*, left N]
  "V*": [right VB* BE*|HV*|DO* MD]
  "P*": [left IN|IN=|CS P]
  "J*": [right JJ|JJR|JJT|JJB|JNP|JJ& VBN|VBG, left J]
  "R*": [right RB|RBR|RBT|RB=|RB&|RN|RP|WRB, left R]
  "M*": [right CD*|OD, left M]
  D: [right DT*|AP|AB*|WDT*]
  G: [right $|PP$*|WP$]
  "*": [left V S|S+|Fa|Fn|Fr|Q J N P]

guide_tags: [IN, CS, CC, TO, AP, ABN, DT, DTI, ATI, MD, QL, RB, RN, RP, WRB, WDT, PN, VB, VBD, VBG, VBN, VBZ]
guide_count: 30

guide_phrases:
  V:
    to: [TO]
    ing: [VBG, BEG, HVG]
    en: [VBN, BEN, HVN]
    base: [VB]
    be: [BE, BEM]
    is: [BEZ, BEDZ]
    are: [BER, BED]
    singular: [VBZ, HVZ, DOZ]
    past: [VBD]
    modal: [MD]
  N:
    subject: [PP1A, PP1AS, PP3A, PP3AS, EX]
    object: [PP1O, PP1OS, PP3O, PP3OS, PPL, PPLS]
    wh: [WP, WPR, WPO, WP$, WDT, WDTR]
    time: [NR, NN/time, NN/day, NN/night, NN/week, NN/month, NN/year, NN/moment, NN/morning,
           NNS/times, NNS/days, NNS/weeks, NNS/months, NNS/years, NNS/hours, NNS/minutes]
    name: [NP, NPT]
    plural: [NNS]
    it: [PP3]
    indefinite: [AT]
  P:
    of: [IN/of]
    by: [IN/by]
    to: [IN/to]
    for: [IN/for]
    with: [IN/with]
    as: [IN/as]
    than: [CS/than]
  R:
    wh: [WRB]
    particle: [RP]
    deictic: [RN]
  D:
    wh: [WDT, WDTR]
  J:
    comparative: [JJR, QL/as, AP/more, AP/less]
    hyphenated: ["-"]
  Fn:
    that: [CS/that]
    wh: [N.wh, D.wh, R.wh, CS/whether, CS/if]
  Tn:
    hyphenated: ["-"]
  Tg:
    hyphenated: ["-"]
  G:
    wh: [WP$]

history_count: 15
mothers: true
depth: true

# The tags of the tagged LOB corpus, and the candidates that each stands for.
foreign_tags: {
  APS: [NNS], CD-CD: [CD], NC: [NN, "&FW", ZZ], NRS: [NNS, NR], RI: [RB, RP], WPA: [WP],
  WPOR: [WPO, WPR], WP$R: [WP$],
  # LOB leaves a genitive on its word, which then stands where `his` would.
  AP$: [PP$], APS$: [PP$], CD$: [PP$], CD1$: [PP$], DT$: [PP$], NN$: [PP$], NNP$: [PP$],
  NNPS$: [PP$], NNS$: [PP$], NNU$: [PP$], NNUS$: [PP$], NP$: [PP$], NPL$: [PP$], NPLS$: [PP$],
  NPS$: [PP$], NPT$: [PP$], NPTS$: [PP$], NR$: [PP$], NRS$: [PP$], OD$: [PP$], PN$: [PP$],
  RB$: [PP$],
  # The rest are the grammar's own.
  ABL: [ABL], ABN: [ABN], ABX: [ABX], AP: [AP], AT: [AT], ATI: [ATI], BE: [BE], BED: [BED],
  BEDZ: [BEDZ], BEG: [BEG], BEM: [BEM], BEN: [BEN], BER: [BER], BEZ: [BEZ], CC: [CC], CD: [CD],
  CD1: [CD1], CD1S: [CD1S], CDS: [CDS], CS: [CS], DO: [DO], DOD: [DOD], DOZ: [DOZ], DT: [DT],
  DTI: [DTI], DTS: [DTS], DTX: [DTX], EX: [EX], HV: [HV], HVD: [HVD], HVG: [HVG], HVN: [HVN],
  HVZ: [HVZ], IN: [IN], JJ: [JJ], JJB: [JJB], JJR: [JJR], JJT: [JJT], JNP: [JNP], MD: [MD],
  NN: [NN], NNP: [NNP], NNPS: [NNPS], NNS: [NNS], NNU: [NNU], NNUS: [NNUS], NP: [NP], NPL: [NPL],
  NPLS: [NPLS], NPS: [NPS], NPT: [NPT], NPTS: [NPTS], NR: [NR], OD: [OD], PN: [PN], PP$: [PP$],
  PP$$: [PP$$], PP1A: [PP1A], PP1AS: [PP1AS], PP1O: [PP1O], PP1OS: [PP1OS], PP2: [PP2], PP3: [PP3],
  PP3A: [PP3A], PP3AS: [PP3AS], PP3O: [PP3O], PP3OS: [PP3OS], PPL: [PPL], PPLS: [PPLS], QL: [QL],
  QLP: [QLP], RB: [RB], RBR: [RBR], RBT: [RBT], RN: [RN], RP: [RP], TO: [TO], UH: [UH], VB: [VB],
  VBD: [VBD], VBG: [VBG], VBN: [VBN], VBZ: [VBZ], WDT: [WDT], WDTR: [WDTR], WP: [WP], WP$: [WP$],
  WPO: [WPO], WPR: [WPR], WRB: [WRB], XNOT: [XNOT], ZZ: [ZZ], "&FO": ["&FO"], "&FW": ["&FW"],
  ".": ["."], ",": [","], ";": [";"], ":": [":"], "?": ["?"], "!": ["!"], "(": ["("], ")": [")"],
  "*'": ["*'"], "**'": ["**'"], "*-": ["*-"], "...": ["..."], AP": [AP"], CC": [CC"], CS": [CS"],
  DT": [DT"], DTI": [DTI"], IN": [IN"], JJ": [JJ"], NN": [NN"], NNS": [NNS"], NNU": [NNU"],
  NP": [NP"], PN": [PN"], PPLS": [PPLS"], QL": [QL"], RB": [RB"], TO": [TO"], UH": [UH"],
  WDT": [WDT"], WRB": [WRB"],
}
