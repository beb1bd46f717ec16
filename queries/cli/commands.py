"""The commands. Each is a module, imported only when it is run."""

COMMANDS = {
    "compare": "decide T ⊑ U in nine preorders, with evidence",
    "reduce": "reduce a term, counting interactions and silent steps",
    "typings": "list a term's typings up to a size",
    "derive": "derive a typing judgement",
    "tree": "draw a Böhm tree",
    "repaint": "whiten negative arrows of a derivation",
    "order": "classify the terms of a file by a preorder",
    "query": "answer a Datalog goal",
    "why": "prove a fact from the rules",
    "why-not": "show where the rules fail to derive a fact",
    "rules": "list the predicates, or show one",
    "laws": "try the paper's results on all small instances",
    "diff": "show what a variant of the rules changes",
    "check": "replay regression scripts",
    "repl": "do all of this interactively",
}
