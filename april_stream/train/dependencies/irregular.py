"""Irregular forms, of which a small treebank of the web has only the commonest."""

from collections.abc import Iterator

# A lemma and its forms. The treebank has the last word on those that it knows.
_FORMS = {
    "VERB ed": """
        abide abode; alight alit; arise arose arisen; awake awoke awoken; bear bore borne born;
        beat beaten; befall befell befallen; beget begot begotten begat; begin began begun;
        behold beheld; bend bent; bereave bereft; beseech besought; beset beset;
        bespeak bespoke bespoken; bestride bestrode; betake betook betaken; bethink bethought;
        bid bade bidden; bind bound; bite bit bitten; bleed bled; bless blest; blow blew blown;
        break broke broken; breed bred; burn burnt; chide chid chidden; choose chose chosen;
        cleave cleft clove cloven; cling clung; clothe clad; creep crept; deal dealt; dig dug;
        dive dove; draw drew drawn; dream dreamt; drink drank drunk drunken; dwell dwelt;
        fall fell fallen; feed fed; flee fled; fling flung; fly flew flown;
        forbear forbore forborne; forbid forbade forbad forbidden; foresee foresaw foreseen;
        foretell foretold; forget forgot forgotten; forgive forgave forgiven;
        forsake forsook forsaken; forswear forswore forsworn; freeze froze frozen; gild gilt;
        gird girt; grind ground; hang hung; heave hove; hew hewn; hide hid hidden; kneel knelt;
        lade laden; lay laid; lean leant; leap leapt; learn learnt; lend lent; lie lay lain;
        light lit; mislead misled; mistake mistook mistaken; mow mown; partake partook partaken;
        plead pled; prove proven; rend rent; ride rode ridden; ring rang rung; rise rose risen;
        seek sought; sew sewn; shake shook shaken; shave shaven; shear shorn; shed shed;
        shine shone; shoe shod; shrink shrank shrunk shrunken; sing sang sung;
        sink sank sunk sunken; stand stood; go went gone; hold held; run ran; come came;
        slay slew slain; sleep slept; slide slid; sling slung; slink slunk; smell smelt;
        smite smote smitten; sneak snuck; sow sown; speed sped; spell spelt; spill spilt; spin spun;
        spit spat; spoil spoilt; spring sprang sprung; steal stole stolen; stick stuck; sting stung;
        stink stank stunk; strew strewn; stride strode stridden; strike struck stricken;
        string strung; strive strove striven; swear swore sworn; sweep swept; swell swollen;
        swim swam swum; swing swung; teach taught; tear tore torn; thrive throve thriven;
        throw threw thrown; tread trod trodden; wake woke woken; wear wore worn; weave wove woven;
        weep wept; wind wound; work wrought; wring wrung; die died; tie tied; vie vied; eye eyed;
        dye dyed; singe singed; bathe bathed; breathe breathed; ache ached;
    """,
    "VERB ing": "lie lying; die dying; tie tying; vie vying; sing singing; swing swinging;",
    "NOUN s": """
        brother brethren; calf calves; child children; crisis crises; criterion criteria;
        elf elves; foot feet; goose geese; half halves; hoof hooves; knife knives; leaf leaves;
        loaf loaves; louse lice; mouse mice; ox oxen; penny pence; phenomenon phenomena;
        scarf scarves; self selves; sheaf sheaves; shelf shelves; thief thieves; tooth teeth;
        wharf wharves; wolf wolves; analysis analyses; hypothesis hypotheses; thesis theses;
        index indices; matrix matrices; stimulus stimuli; fungus fungi; nucleus nuclei;
        larva larvae; stratum strata; bacterium bacteria; alumnus alumni; corpus corpora;
    """,
    "ADJ er": "far farther; old elder; hot hotter; sad sadder; thin thinner; dim dimmer;",
    "ADJ est": "far farthest furthest; old eldest; hot hottest; sad saddest; thin thinnest;",
    "ADV er": "far farther;",
    "ADV est": "far farthest furthest;",
    "PRON": "thou thee;",
    "PRON 's": "thy thine;",
}


def irregular_forms() -> Iterator[tuple[str, str, str]]:
    """Each kind, form and lemma."""
    for kind, entries in _FORMS.items():
        for entry in entries.split(";")[:-1]:
            lemma, *forms = entry.split()
            yield from ((kind, form, lemma) for form in forms)
